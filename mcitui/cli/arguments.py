"""Arguments that several commands take."""

from pathlib import Path
from typing import Annotated

from typer import Argument

File = Annotated[Path, Argument(help="The incident file.")]
