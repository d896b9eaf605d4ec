"""The compiled loops of ring partition. ``walks`` explains the arrays that they share."""
