"""Small changes to text that is about to be shown."""


def capitalised(text: object) -> str:
    """Unlike `str.capitalize`, it leaves "KG" and "LT" further on as they are."""
    return str(text)[:1].upper() + str(text)[1:]


def printable_part(text: str) -> str:
    """Without the control characters by which a file or an instrument could drive the terminal."""
    return "".join(filter(str.isprintable, text))
