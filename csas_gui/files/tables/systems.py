"""What is known of the exports of particular systems. Supporting another means adding to these tables."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from csas_gui.files.tables.options import Field


@dataclass(frozen=True)
class Export:
    """An export whose headings the usual names would misread."""

    system: str
    marks: tuple[str, ...]
    """Headings that together tell it from others."""
    columns: Mapping[Field, tuple[str, ...]]
    """Headings that outrank the usual names, the best first. None at all means that it has no such column."""


_ERPNEXT_TABLES = ("Items", "Item Locations", "Delivery Note Item", "Sales Order Item", "Pick List Item")
_ERPNEXT = {
    Field.ORDER: ("ID", "Name"),
    Field.SLOT: ("Source Warehouse (Items)", *(f"Warehouse ({table})" for table in _ERPNEXT_TABLES)),
}
EXPORTS = (
    Export(
        "Shopify",
        ("Lineitem name",),
        {
            Field.ORDER: ("Name", "Id"),
            Field.DATE: ("Created at",),
            Field.STATUS: ("Financial Status",),
            Field.NAME: ("Lineitem name",),
            Field.SLOT: (),
        },
    ),
    Export("Shopify", ("Lineitem sku",), {Field.ORDER: ("Name", "Id"), Field.SLOT: ()}),
    Export(
        "Shopify",
        ("Handle", "Variant SKU"),
        {Field.NAME: ("Title",), Field.WEIGHT: ("Variant Grams",), Field.WEIGHT_UNIT: ()},
    ),
    *(
        Export("ERPNext", (f"{item} ({table})",), _ERPNEXT)
        for table in _ERPNEXT_TABLES
        for item in ("Item Code", "Item")
    ),
    Export(
        "ERPNext",
        ("Voucher Type",),
        {
            Field.ORDER: ("Voucher #", "Voucher No"),
            Field.QUANTITY: ("Out Qty", "Qty Change", "Actual Qty"),
            Field.SLOT: ("Warehouse",),
        },
    ),
    Export("ERPNext", ("Warehouse", "Stock UOM"), {Field.SLOT: ("Warehouse",)}),
    Export("SAP", ("Material Document", "Material"), {Field.ORDER: ("Delivery", "Material Document")}),
    Export("Business Central", ("Action Type", "Source No."), {Field.ORDER: ("Source No.",)}),
    Export("Business Central", ("Document No.", "Type", "No."), {Field.SKU: ("Item No.", "No.")}),
    Export(
        "Dynamics 365",
        ("Item number", "Reference", "Number"),
        {Field.ORDER: ("Number",), Field.MOVEMENT: ("Reference",), Field.DATE: ("Physical date",)},
    ),
    Export("NetSuite", ("Internal ID", "Item"), {Field.ORDER: ("Document Number", "Number", "Internal ID")}),
)

SHOP_ORDER = re.compile(r"#[A-Z]*\d+")
ODOO_TRANSFER = re.compile(r"(?P<site>.+)/(?P<kind>OUT|PICK|PACK|IN|INT|RET|STOR|QC)/[\d/-]+")
ODOO_STOCK = re.compile(r"[^/]+/stock", re.IGNORECASE)
"""A warehouse as a whole."""
ODOO_PRODUCT = re.compile(r"\[([^\]]+)\] .+")
"""A product's code and name in one cell."""


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE | re.VERBOSE)


CANCELLED = _words(
    r"(?:wc-)?(?:cancel|void|storn|ann?ul|geannul|zrušen|[iİ]ptal|отмен|已?取消|キャンセル)(?!.*(?:request|pending))"
)
UNCONFIRMED = _words(
    r"""(?:wc-)?(?:(?:checkout-|auto-)?draft|quot(?:e|ation)(?:\ssent)?|failed|(?:pending|awaiting)[\s_]payment
    |unpaid|rejected|declined|trash|entwurf|angebot(?:\sgesendet)?|fehlgeschlagen|brouillon|devis(?:\senvoyé)?
    |échouée?|borrador|(?:presupuesto|cotización)(?:\senviad[oa])?|fallido|bozza|preventivo|fallito|concept
    |offerte|mislukt|rascunho|orçamento|черновик|草稿)$|wc-pending$"""
)
"""Statuses of orders that never reached the floor."""
STATUS_CODES = {
    "docstatus": {"0": "draft", "2": "cancelled"},
    "warehouse task status": {"A": "cancelled"},
    "state": {"sent": "quotation sent"},
}
"""By heading: those of ERPNext, SAP EWM and Odoo."""
REJECTION = _words(r"reject|absage|abgru")
"""The heading of SAP's reason for rejection, where any entry cancels the line."""
STATUSES = _words(
    rf"{CANCELLED.pattern}|done|sale|sent|draft|assigned|complete|processing|paid|new|pending|closed"
)
PICKS = _words(
    r"""^(?:out|take|item)$ | ^(?!.*(?:purchase|replen)).*(?:pick|sale|deliver|ship|issue|outbound|outgoing
    |dispatch|fulfil|consum|invoice|warenausgang|kommission|auslager|liefer|livraison|salida|entrega)"""
)
NO_PICKS = _words(
    r"""(?<!sales\s)receipt|receiv|put.?away|inbound|incoming|return|refund|credit.?(?:memo|note)|adju?s?t
    |quot(?:e|ation)|estimate|adjmt|\bcount(?:ing|ed|s)?\b|stock.?take|reconcil|scrap|wareneingang|einlager|retour|inventur|entrada
    |r[eé]cep[tc]i|devoluc|^(?:in|put|place|output|rma|g/l\saccount|resource|charge\s\(item\))$"""
)
"""These outrank `PICKS`, as in “Sales Return”."""
TRANSFERS = _words(
    r"transfer|internal|purchase|replen|relocat|umlager|nachschub|^(?:move|pack(?:ing)?|load(?:ing)?)$"
)
"""These are the picks only in a list that names no others, as a shop calls its sales purchases."""
ODOO_KINDS = {"OUT": "delivery", "PICK": "pick", "IN": "receipt", "RET": "return"}
"""In the words above. Any other kind is a transfer."""
SAP_MOVEMENTS = (
    (re.compile(r"2[0-9]1|6[0-4][13579]|541"), "issue"),
    (re.compile(r"[34]\d\d|999"), "transfer"),
    (re.compile(r"[12567]\d\d"), "receipt"),
)
"""The first that matches a movement type counts. Reversals, returns and counts go with the receipts."""

_SUPPLIERS = "vendors?|suppliers?|lieferanten|fournisseurs|proveedores|fornitori|fornecedores|leveranciers"
_CUSTOMERS = "customers?|kunden|clients|clientes|clienti|klanten"
NO_PICK_FROM = _words(
    rf"""^(?:partners?|partner\slocations|virtual\slocations)/|(?:^|/)(?:{_SUPPLIERS}|{_CUSTOMERS})$
    |^(?:virtuelle\s\w+|\w+\svirtu[ae]le?s)/
    |inventory\sadjust|/(?:input|output|packing\szone|quality\scontrol)$"""
)
NO_PICK_TO = _words(rf"(?:^|/)(?:{_SUPPLIERS}|scrap|ausschuss|rebut|desecho)$|inventory\sadjust")


def export_with(headings: Sequence[str]) -> Export | None:
    present = {heading.casefold() for heading in headings}
    return next((each for each in EXPORTS if all(mark.casefold() in present for mark in each.marks)), None)
