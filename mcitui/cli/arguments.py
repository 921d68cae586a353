"""Arguments that several commands take."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

File = Annotated[Path, Argument(help="The incident file.")]
StationName = Annotated[str, Option(metavar="NAME", help="This laptop's name, such as Staging.")]
