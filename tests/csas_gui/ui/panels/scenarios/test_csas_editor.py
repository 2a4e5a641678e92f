from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from csas_gui.ui.panels.scenarios.csas_editor import CsasEditor
from sim import Layout
from solver import Csas, Problem, preset
from solver.csas.blocks import ALL_ZONES
from solver.csas.model import BlockModel
from tests.instances import random_orders, row

LAYOUT = row("12345", blocks={"4": "B", "5": "B"})


@pytest.fixture
def editor(qtbot):
    made = CsasEditor(LAYOUT, preset(15))
    qtbot.addWidget(made)
    made.show()
    return made


def panel(editor, index=0):
    return editor.tabs.widget(index)


def type_into(qtbot, field, text):
    field.clear()
    qtbot.keyClicks(field, text)


def test_every_preset_comes_back_as_it_went_in(editor):
    for number in range(1, 17):
        editor.set_method(preset(number))
        assert editor.method() == preset(number)


def test_a_preset_shows_the_models_that_will_run(editor):
    models = preset(15).models(Problem(LAYOUT, random_orders(0, skus=28)))
    assert [panel(editor, index).model() for index in (0, 1)] == list(models.values())
    assert panel(editor).score_ratio.text() == "1 : 1.5 : 2"


def test_the_fastest_block_takes_the_presets_own_row(qtbot):
    editor = CsasEditor(LAYOUT, preset(15), fastest_block="B")
    qtbot.addWidget(editor)
    assert [panel(editor, index).model().letter for index in (0, 1)] == ["B", "E"]


def test_typing_a_ratio_makes_the_scenario_custom_until_a_preset_is_chosen(editor, qtbot):
    with qtbot.waitSignal(editor.changed):
        type_into(qtbot, panel(editor).score_ratio, "3:0:1.25")
    method = editor.method()
    assert method.name == "csas"
    assert [(model.block, model.score_ratio) for model in method.blocks] == [
        ("A", (3, 0, 1.25)),
        ("B", (3, 40)),
    ]
    qtbot.keyClick(editor.preset, Qt.Key.Key_Down)
    assert editor.method() == preset(16)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1:-2:3", "negative"),
        ("0:0:0", "all be zero"),
        ("1:2", "3, not 2"),
        ("", "3, not 0"),
        ("1::2:3", "numbers and colons"),
        ("1,5:2:3", "numbers and colons"),
        ("nan:2:3", "numbers and colons"),
        ("1e999:2:3", "at most"),
    ],
)
def test_a_bad_ratio_is_refused_at_its_field_with_the_reason(editor, qtbot, text, reason):
    field = panel(editor).pick_ratio
    type_into(qtbot, field, text)
    assert editor.method() is None
    assert reason in field.reason.text()
    assert field.property("invalid")
    assert "Block A" in editor.status.text()
    type_into(qtbot, field, "1 2 3")
    assert editor.method().blocks[0].pick_ratio == (1, 2, 3)
    assert not field.reason.text()


def test_deviation_t_and_ranking_can_each_be_set(editor, qtbot):
    qtbot.keyClick(panel(editor).score_deviation[1], Qt.Key.Key_Home)
    panel(editor).t.setValue(4)
    qtbot.keyClick(editor.ranking, Qt.Key.Key_Up)
    method = editor.method()
    assert method.blocks[0].score_deviation == ("negative", "absolute", "negative")
    assert (method.blocks[0].t, method.ranking) == (4, "B")
    assert panel(editor).letter.currentIndex() == -1


def test_model_c_needs_no_ratios(editor, qtbot):
    type_into(qtbot, panel(editor).score_ratio, "x")
    for _ in range(2):
        qtbot.keyClick(panel(editor).letter, Qt.Key.Key_Up)
    assert editor.method().blocks[0] == BlockModel.of("C", "A")
    assert not panel(editor).score_ratio.isEnabled()


def test_the_last_tab_serves_when_blocks_are_ignored(editor, qtbot):
    type_into(qtbot, panel(editor, 2).score_ratio, "1:2:3:4:5")
    assert [model.block for model in editor.method().blocks] == [ALL_ZONES]


def test_custom_settings_come_back_unchanged_or_refused_if_the_zones_have_changed(editor):
    first, second = BlockModel.of("A", "A", (1 / 3, 2, 1e-7), (4, 5, 6)), BlockModel.of("C", "B")
    editor.set_method(Csas(3, "B", (first, second)))
    assert editor.method() == Csas(3, "B", (first, second))
    editor.set_method(Csas(blocks=(BlockModel.of("A", "A", (1, 2), (3, 4)),)))
    assert editor.method() is None


@pytest.mark.parametrize("layout", [Layout(), replace(LAYOUT, depots=()), row("abcdefghijklmnop")])
def test_any_layout_can_be_edited_in_a_small_space(qtbot, layout):
    editor = CsasEditor(layout, preset(2))
    qtbot.addWidget(editor)
    assert editor.method() == preset(2)
    assert editor.sizeHint().width() <= 640
    assert editor.sizeHint().height() <= 400
