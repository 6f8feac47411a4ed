"""The errors a user can cause. Each message names the cause and is fit to show as it is."""


class PwpaintError(Exception):
    """Base of every error that pwpaint raises on purpose."""


class InputError(PwpaintError, ValueError):
    """An event, an argument or the content of an imported file is not valid."""


class DocumentError(PwpaintError):
    """A document cannot be read or written: missing, damaged, too new, in use, or out of space."""


def missing_extra(what: str, extra: str) -> PwpaintError:
    return PwpaintError(
        f"{what} needs the {extra!r} extra. In the pwpaint folder, run: pip install '.[{extra}]'"
    )
