"""Return routing as a sum of maxima, which is what makes a move cheap to price.

A track is a line along which an order is walked as far as its farthest pick. Each aisle is one. Where a
zone's mouths lie on one way, its tour is two more: how far out the last aisle lies, and how far back the
first. Any other zone is winding, and its tours are looked up.
"""

from dataclasses import dataclass

import numpy as np

from sim import InputError, Layout
from sim.arrays import Floats, Ints
from sim.derived import derived
from sim.routing.tour_kernels import SWEEP, Tours
from sim.routing.tours import tours_of
from sim.slots import slots_of
from solver.search.trip_models.interface import ModelScope
from solver.search.trip_models.track_kernels import AISLE, OUT, STOP_BITS, STOP_MASK, TrackModel

NOT_WINDING = -1


@dataclass(frozen=True, eq=False)
class Tracks:
    """Track 0 stands for none, and track 1 + r is the aisle of rank r. Stop 0 of a track is not going."""

    metres: Floats
    """By track and stop: the walk there and back."""
    rough_metres: Floats
    """The same, but with a winding zone's tour taken as the way to its farthest aisle and back."""
    through_change: Floats
    """By track and stop: what walking through the aisle takes, less the walk there and back."""
    stops: Ints
    zone: Ints
    counts_trips: Ints
    """1 for the one track of each zone that every trip walks."""
    winding_rank: Ints
    """The aisle's rank, if the track is an aisle of a winding zone."""
    slot_track: Ints
    """By AISLE, OUT or BACK, and slot."""
    slot_stop: Ints


def track_model(layout: Layout, scope: ModelScope) -> TrackModel:
    """Of the tracks, only those on which something can change."""
    tours, tracks = tours_of(layout), tracks_of(layout)
    ranks = np.unique(tours.rank[slots_of(layout).aisle[scope.cell_slots]])
    slots = np.append(scope.cell_slots, scope.fixed_slots)
    track, stop = tracks.slot_track[:, slots], tracks.slot_stop[:, slots]
    winding = np.flatnonzero((tracks.winding_rank != NOT_WINDING) & np.isin(tracks.zone, tours.zone[ranks]))
    unseen = ~np.isin(track[AISLE], np.append(winding, 1 + ranks))  # Their depth cannot change.
    track[AISLE, unseen] = stop[AISLE, unseen] = 0
    used = np.union1d(np.append(winding, 0), track)
    marks = (np.searchsorted(used, track) << STOP_BITS | stop).astype(np.uint32)
    cell_mark, fixed_mark = np.hsplit(marks, [len(scope.cell_slots)])

    width = tracks.stops[used].max()
    metres, trips = tracks.metres[used, :width], tracks.counts_trips[used, None] * (np.arange(width) > 0)
    return TrackModel(
        tours=tours,
        metres=metres + scope.trip_cost * trips,
        rough_metres=tracks.rough_metres[used, :width] + scope.trip_cost * trips,
        through_change=tracks.through_change[used, :width],
        effort=metres + scope.trip_effort * trips,
        stops=tracks.stops[used].astype(np.uint32),
        zone=tracks.zone[used],
        winding_rank=tracks.winding_rank[used],
        cell_mark=np.ascontiguousarray(cell_mark.T),
        mark=np.ascontiguousarray(np.hstack([np.zeros((3, scope.mobile_items), np.uint32), fixed_mark])),
        farthest=np.empty((len(scope.demand.weight), len(used), 2), np.uint16),
        track_costs=np.empty(metres.shape),
    )


@derived
def tracks_of(layout: Layout) -> Tracks:
    tours, slots = tours_of(layout), slots_of(layout)
    aisles = [layout.aisles[index] for index in tours.aisle]
    if longest := next((aisle for aisle in aisles if aisle.bays > STOP_MASK), None):
        raise InputError(f"Aisle {longest.id} has more than the {STOP_MASK:,} bays that the search can take.")
    depths = [np.array([aisle.depth(bay + 1) for bay in range(aisle.bays)]) for aisle in aisles]
    rows = [np.zeros(0)] + [2 * depth for depth in depths]
    zones, trip_tracks = [0, *tours.zone.tolist()], []
    track, stop = np.zeros((2, 3, len(aisles)), np.int32)
    track[AISLE] = 1 + np.arange(len(aisles))
    for zone in np.unique(tours.zone).tolist():
        ranks = np.flatnonzero(tours.zone == zone)
        if len(ranks) == 1:
            rows[1 + ranks[0]] += 2 * tours.from_depot[ranks[0]]
            trip_tracks.append(1 + ranks[0])
            continue
        trip_tracks.append(len(rows))
        for kind, metres in enumerate(_tour_terms(tours, zone, ranks), OUT):
            row, places = np.unique(metres.round(9), return_inverse=True)
            track[kind, ranks], stop[kind, ranks] = len(rows), 1 + places
            rows.append(row)
            zones.append(zone)

    stops = np.array([1 + len(row) for row in rows])
    table = np.zeros((len(rows), stops.max()))
    for number, row in enumerate(rows):
        table[number, 1 : 1 + len(row)] = row
    winding_rank = np.full(len(rows), NOT_WINDING)
    winding = np.flatnonzero((tours.kind[tours.zone] != SWEEP) & (track[OUT] > 0))
    winding_rank[1 + winding] = winding
    counts_trips = np.bincount(trip_tracks, minlength=len(rows))
    slot_rank = tours.rank[slots.aisle]
    slot_stop = stop[:, slot_rank]
    slot_stop[AISLE] = slots.bay
    exact = table.copy()
    exact[track[OUT, winding]] = 0.0
    through_change = np.zeros(table.shape)
    for track_number, aisle in enumerate(aisles, 1):
        if aisle.rear is not None:
            through_change[track_number, 1 : 1 + aisle.bays] = aisle.length - 2 * depths[track_number - 1]
    return Tracks(
        exact,
        table,
        through_change,
        stops,
        np.array(zones),
        counts_trips,
        winding_rank,
        track[:, slot_rank],
        slot_stop,
    )


def _tour_terms(tours: Tours, zone: int, ranks: Ints) -> list[Floats]:
    """One or two figures per aisle, whose maxima over a trip's aisles add up to its tour."""
    if tours.kind[zone] != SWEEP:
        return [2 * tours.from_depot[ranks]]
    from_depot, along = tours.from_depot[ranks], tours.between[ranks[0], ranks]
    out, back = from_depot + along - from_depot[0], from_depot - along + from_depot[0]
    return [out + back] if np.ptp(back) < 1e-9 else [out, back]
