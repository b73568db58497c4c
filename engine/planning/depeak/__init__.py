"""De-peaking: the best schedule within a limit on movements at the hubs, what that limit costs and what it saves."""

from .answer import depeak
from .question import rules_of

__all__ = ["depeak", "rules_of"]
