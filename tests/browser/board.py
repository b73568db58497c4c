"""A hand on the board's bars."""

# Asked on every frame, where a locator would ask ever less often.
ANSWERED = """() => [...document.querySelectorAll('.stBidiComponent, .stBidiComponent *')].some(
    host => host.shadowRoot?.querySelector('.board[aria-busy=false]'))"""


class Board:
    def __init__(self, page):
        self.page, self.gain = page, page.locator(".board .gain")

    def bar(self, flight):
        return self.page.locator(".bar").filter(has=self.page.get_by_text(flight, exact=True)).first

    def row(self, tail):
        return self.page.locator(".board .row").filter(has=self.page.get_by_text(tail, exact=True))

    def answered(self):
        """Until the board is drawn, with no action unanswered."""
        self.page.wait_for_function(ANSWERED)

    def hold(self, flight, minutes=0, onto=None):
        """Presses on the leg, and drags it by so many minutes or onto another aircraft."""
        self.bar(flight).hover()
        bar, hour = self.bar(flight).bounding_box(), self.page.locator(".hour").first.bounding_box()
        lane = self.row(onto).bounding_box() if onto else bar
        x = bar["x"] + bar["width"] / 2
        self.page.mouse.move(x, bar["y"] + bar["height"] / 2)
        self.page.mouse.down()
        self.page.mouse.move(x + minutes * hour["width"] / 60, lane["y"] + lane["height"] / 2, steps=3)

    def drop(self):
        self.page.mouse.up()
        self.answered()
