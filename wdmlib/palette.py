"""The colours of every figure, still or interactive. All stand on white in both themes."""

#: Okabe and Ito's colours, which stay distinct under colour blindness.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLUE, RED, GREEN, PINK, ORANGE, SKY, _ = PALETTE
INK, GREY, PALE = "#222222", "#8A8F98", "#D3D7DD"
#: The fill of a node that is singled out.
SHADE = "#FFD98A"


def colour(index: int) -> str:
    """Return the palette's colours in turn."""
    return PALETTE[index % len(PALETTE)]


def lightpath_colour(index: int) -> str:
    """Return them in turn without the black, which marks added lightpaths."""
    return PALETTE[index % (len(PALETTE) - 1)]
