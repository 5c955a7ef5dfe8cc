"""Connected groups."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import TypeVar

Member = TypeVar("Member", bound=Hashable)


def connected_groups(members: Iterable[Member], links: Iterable[tuple[Member, Member]]) -> list[list[Member]]:
    """Within a group, every member but the first is linked to an earlier one."""
    neighbours = defaultdict(list)
    for first, second in links:
        neighbours[first].append(second)
        neighbours[second].append(first)
    seen: set[Member] = set()
    groups = []
    for member in members:
        if member in seen:
            continue
        group = [member]
        seen.add(member)
        for reached in group:
            new = [other for other in dict.fromkeys(neighbours[reached]) if other not in seen]
            seen.update(new)
            group.extend(new)
        groups.append(group)
    return groups
