"""An empty linear program in HiGHS, set up as every part of the search wants it."""

import highspy


def new_lp(**options: float) -> highspy.Highs:
    """Silent and without presolve. `options` are HiGHS's own."""
    lp = highspy.Highs()  # type: ignore[no-untyped-call]
    lp.setOptionValue("output_flag", False)
    lp.setOptionValue("presolve", "off")
    for name, value in options.items():
        lp.setOptionValue(name, value)
    return lp
