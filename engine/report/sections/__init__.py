"""The sections of a result. The dashboard and the HTML report both draw these."""
