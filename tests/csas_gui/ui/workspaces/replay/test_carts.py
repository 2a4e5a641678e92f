from dataclasses import replace

from sim import Picking
from tests.instances import opened


def test_a_picker_walks_through_aisles_with_a_cart_of_orders(open_replay, proposed):
    replay = open_replay(
        replace(proposed.with_layout(opened(proposed.layout)), picking=Picking("s-shape", 2))
    )
    replay.orders.play_alone.emit(1)
    replay.player.clock.pause()
    assert replay.player.reel.title == "The cart of order 2"
    assert replay.orders.table.rows()[-2:] == [["1", "1", "1"], ["2", "2", "2"]]

    today = replay.stage.scenes[0]
    assert today.timeline.distance == 2 + 8 + 2 * 8
    replay.player.clock.seek(8.0)  # Past a and b in the first aisle, and not yet at c in the second.
    assert today.moment.pickers[0].trip.orders_picked(8.0).tolist() == [True, False]
    assert not replay.grab().isNull()
