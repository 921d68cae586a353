"""The Windows clipboard. The classic console hands Ctrl+V to the app and pastes nothing."""

import sys

_UNICODE_TEXT = 13


def clipboard_text() -> str:
    """Empty if it holds no text or is in use, and on other systems, whose terminals do paste."""
    if sys.platform == "win32":
        import ctypes

        user32, kernel32 = ctypes.WinDLL("user32"), ctypes.WinDLL("kernel32")
        user32.GetClipboardData.restype = ctypes.c_void_p
        kernel32.GlobalLock.restype = ctypes.c_wchar_p
        if user32.OpenClipboard(None):
            try:
                handle = ctypes.c_void_p(user32.GetClipboardData(_UNICODE_TEXT))
                text: str = kernel32.GlobalLock(handle) or ""
                kernel32.GlobalUnlock(handle)
                return text
            finally:
                user32.CloseClipboard()
    return ""
