from tests.output.cups_server import cups

__all__ = ["cups"]
