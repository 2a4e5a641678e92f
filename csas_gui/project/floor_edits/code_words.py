"""The letters and words that warehouses put in their location codes, in upper case."""

from csas_gui.project.floor_edits.code_pattern import Role

SIDE_LABELS = (("L", "R"), ("LEFT", "RIGHT"), ("LI", "RE"), ("G", "D"), ("W", "E"), ("N", "S"))
"""Left, then right."""

_LABELS: dict[Role, str] = {
    "aisle": """A AI AISLE ALLEY ALLEE ALLÉE G GANG GASSE LANE PASILLO CORSIA RUA CORREDOR ALEJKA R ROW REIHE
        RIJ RACK REGAL REGAŁ Z ZONE РЯД""",
    "bay": """B BAY C COL COLUMN COLUMNA COLUNA S SEC SECTION STACK R RACK REGAL REGAŁ F FELD M MODULE MODULO
        MÓDULO U UNIT TRAVEE TRAVÉE CAMPATA ESTANTE STELLING СТЕЛЛАЖ СЕКЦИЯ""",
    "level": """L LV LVL LEVEL S SH SHELF T TIER H E EBENE N NIV NIVEAU NIVEL NÍVEL LIVELLO RIPIANO PLANK
        POZIOM PÓŁKA ПОЛКА ЯРУС""",
    "position": "P POS POSITION POSICIÓN POSTO PLATZ S SLOT B BIN BOX F FACH VAK ЯЧЕЙКА",
}

_NO_RACK = """
    DOCK DOOR GATE RAMP RAMPE TOR QUAI MUELLE STAGE STAGING RECEIVING RECEIVE RECV RCV INBOUND INPUT
    SHIP SHIPPING OUTBOUND OUTPUT DISPATCH PACK PACKING RETURN RETURNS RETOURE QC QUALITY QUARANTINE
    SCRAP DAMAGE DAMAGED LOST TRANSIT CART TROLLEY WARENEINGANG WARENAUSGANG VERSAND
"""
NO_RACK = frozenset(_NO_RACK.split())
"""Places that may bear a number, as DOCK-2 does, and yet lie in no aisle."""


def roles_labelled(word: str) -> set[Role]:
    """What the number after a word may be: B05 is a bay or a bin, and never a level."""
    return {role for role, words in _LABELS.items() if word.upper() in words.split()}
