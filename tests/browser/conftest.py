import pytest

from tests.browser.window import DESKTOP, Window


@pytest.fixture
def new_window(browser, live_server):
    """No page of a window may log an error, break the security policy or ask another host."""
    windows = []

    def create(desk=None, device=DESKTOP):
        windows.append(Window(browser, live_server.url, device))
        if desk:
            windows[-1].sign_in(desk)
        return windows[-1]

    yield create
    for window in windows:
        window.page.context.close()
    assert [fault for window in windows for fault in window.faults] == []
