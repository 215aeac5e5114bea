"""MEMBER INCIDENCES."""

import numpy as np

from structcli.builder.draft import Draft, handles
from structcli.builder.generation import add_elements, columns, labels, open_block, refuse, repeat_elements, rows_for
from structcli.deck.statement import Statement

handles("member_incidences")(open_block)


@handles("member_rows")
def member_rows(draft: Draft, statement: Statement) -> None:
    rows = rows_for(draft.members, statement)
    refuse(
        rows,
        (rows.counts < 3) | (rows.counts > 6),
        "bad-record",
        "a member record is 'member start end [last_member [member_step [joint_step]]]'",
        "put ';' between records, and ' -' at the end of a line that goes on",
    )
    table = columns(rows, 6)
    first = labels(rows, table[:, 0], "a member number")
    ends = np.column_stack([labels(rows, table[:, column], "a joint number") for column in (1, 2)])
    series = np.column_stack([np.where(rows.counts > 3, table[:, 3], first), np.nan_to_num(table[:, 4:], nan=1.0)])
    add_elements(draft, draft.members, rows, first, ends.astype(float), series)


@handles("repeat_members")
def repeat_members(draft: Draft, statement: Statement) -> None:
    repeat_elements(draft, statement, draft.members)
