"""Moving pictures. Each writer takes frames as they come, and keeps no more than the last."""

from pathlib import Path

from pwpaint.errors import InputError
from pwpaint.files import PathLike
from pwpaint.replay.films import gif, mp4, webp
from pwpaint.replay.films.film import Film

_FILMS = {
    ".mp4": Film(mp4.write, usual_side=1280),
    ".gif": Film(gif.write, usual_side=720),
    ".webp": Film(webp.write, usual_side=720),
}


def film_for(path: PathLike) -> Film:
    film = _FILMS.get(Path(path).suffix.lower())
    if film is None:
        raise InputError(f"{path}: a time-lapse's name must end in one of {', '.join(_FILMS)}")
    return film
