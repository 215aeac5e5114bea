"""Vehicles for moving loads."""

from structcli.frozen import frozen_value


@frozen_value
class Vehicle:
    """Downward loads and the gaps between them. With a width, each load acts on both wheel tracks."""

    loads: tuple[float, ...]
    spacings: tuple[float, ...] = ()
    width: float = 0.0


@frozen_value
class Fleet:
    """The vehicles that a deck defines, by type number; found in `Job.extras`."""

    vehicles: dict[int, Vehicle]
