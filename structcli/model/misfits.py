"""A load table for members that are strained before they are joined to the structure."""

from structcli.frozen import frozen
from structcli.model.loads import MemberLoadTable


@frozen
class Misfits(MemberLoadTable):
    """How far a free member's end lies from where its loads put it: rigidity × movement from the start's tangent."""
