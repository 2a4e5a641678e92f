"""The usual names of columns."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from csas_gui.files.tables.options import Field

# Without spaces, accents or filler words. Where a table has several, the earlier name wins.
_NAMES = {
    Field.ORDER: """
        order salesorder customerorder pickorder ord picklist pickticket delivery shipment invoice
        transaction basket receipt ticket salesdocument deliverydocument document doc so auftrag auftrags
        auftr kundenauftrag kundenauftrags bestellung bestell lieferung lieferschein verkaufsbeleg vbeln
        transportauftrag tanum beleg rechnung rechnungs commande cde livraison facture pedido albaran factura
        ordine bestelling pakbon factuur ordre zamowienie zamowienia заказ заказа 订单 注文
    """,
    Field.SKU: """
        sku stockkeepingunit material article item product part stockcode stockno stocknumber itm
        prod prt artikel art matnr articulo producto articolo prodotto produit produkt produto artigo vare
        towar артикул товар товара 商品 品番 货号 reference referencia internalreference ean gtin upc barcode
    """,
    Field.DATE: """
        date pickdate datepicked picked pickedat orderdate dateordered datetime timestamp datum
        fecha data dato day shipdate created createdat createdon orderedat angelegtam erstelltam erdat
        дата 日期 日付
    """,
    Field.QUANTITY: """
        qtypicked pickedqty quantitypicked pickedquantity pickqty quantity qty
        qtyshipped shippedqty quantityshipped shippedquantity qtydelivered deliveredqty quantitydelivered
        deliveredquantity liefermenge pcs pieces units
        menge anzahl anz stuck stueck stk lfimg kwmeng quantite qte cantidad cant unidades uds quantita qta
        quantidade aantal stuks antal ilosc количество 数量
    """,
    Field.STATUS: """
        linestatus itemstatus pickstatus status orderstatus auftragsstatus bestellstatus statut etat estado
        stato cancelled canceled iscancelled iscanceled void voided storniert storno
    """,
    Field.SLOT: """
        slot picklocation pickslot pickface bin binlocation storagebin location loc currentslot
        currentlocation storagelocation lagerplatz stellplatz lagerfach lgpla vlpla platz lagerort
        emplacement ubicacion ubicazione picklocatie locatie magazijnlocatie localizacao lokalizacja ячейка
        库位
    """,
    Field.POSITION: "shelfposition",
    Field.NAME: """
        skuname itemname productname articlename description itemdescription productdescription
        skudescription materialdescription articledescription desc artikelbezeichnung bezeichnung
        beschreibung kurztext materialkurztext maktx designation libelle descripcion descrizione descricao
        omschrijving name nazwa наименование
    """,
    Field.CLASS: """
        storageclass class storagetype storagecondition storage temperature lagerklasse klasse
        classe clase
    """,
    Field.VARIANT: """
        size variant grosse groesse taille talla taglia maat
    """,
}
_RANKS = {name: (field, rank) for field, names in _NAMES.items() for rank, name in enumerate(names.split())}

_NUMBER_WORD = (
    r"(?:id|no|nr|num|nbr|number|nummer|numero|numer|code|codigo|codice|cod|kod|ref|reference|n"
    r"|номер|код|号|番号)"
)
_NUMBERED = re.compile(rf"{_NUMBER_WORD}(?:de|du|di|do|del|d)?(.+)|(.+?){_NUMBER_WORD}")
_DATE_WORD = re.compile(r"(?:^| )(?:date|datum|fecha|timestamp|datetime)(?: |$)|(?:[^p]date|datum)$")
_QUANTITY_WORD = re.compile(r"\b(?:quantit[ye]|qte|cantidad|cant|aantal|unidades|units)\b|(?:qty|menge)\b")
_OTHER_QUANTITY = re.compile(
    r"return|cancel|back|short|open|hand|stock|remain|avail|pack|min|max|per|retour|offen|fehl|rest|storn"
    r"|bestand|devuel|pendiente|voorraad|colli"
)
_KIND_WORD = re.compile(
    r"(?:^| )(order|sku|material|article|item|product|location|slot|bin)(?: (?:id|no|nr|number|code))?$"
)
_LOOSE_RANK = 1_000
_OTHER_THING = re.compile(
    r"\b(?:cust|client|kunde|price|preis|cost|amount|value|weight|zone|aisle|pick(?:er|s)|user|country|warehouse"
    r"|site|store|supplier|vendor|line|status|type|category|group|batch|lot|stock|time|side|bay|level)"
)


@lru_cache(4096)
def field_named(heading: str) -> tuple[Field, int] | None:
    """What a heading names, and its rank among that field's names: the lower, the surer."""
    if len(heading) > 60:
        return None
    words = _words(heading)
    key = words.replace(" ", "")
    numbered = _NUMBERED.fullmatch(key)
    for name, is_numbered in ((key, "#" in heading), (numbered and (numbered[1] or numbered[2]), True)):
        if name in _RANKS:
            field, rank = _RANKS[name]
            # "Product ID" outranks "Product", and also "Item", which may hold a name or a line number.
            return field, rank if is_numbered or rank == 0 else rank + 100 * (field is Field.SKU)
    if "/" in heading and (last := field_named(heading.rpartition("/")[2])):  # As in "Lines/Product/SKU".
        return last[0], _LOOSE_RANK + last[1]
    if _DATE_WORD.search(words):
        return Field.DATE, _LOOSE_RANK
    if _QUANTITY_WORD.search(words):
        return None if _OTHER_QUANTITY.search(words) else (Field.QUANTITY, _LOOSE_RANK)
    if (kind := _KIND_WORD.search(words)) and not re.search(r"\d", words):
        return _RANKS[kind[1]][0], _LOOSE_RANK
    return None


def has_known_meaning(heading: str) -> bool:
    """Such a column is not taken for something else because its content would fit."""
    return bool(field_named(heading) or _OTHER_THING.search(_words(heading)))


def fields_named(row: Iterable[str]) -> set[Field]:
    return {named[0] for cell in row if (named := field_named(cell))}


def same_heading(first: str, second: str) -> bool:
    return first.casefold().split() == second.casefold().split()


def _words(heading: str) -> str:
    heading = re.sub(r"\(.*?\)|\[.*?\]", " ", heading) or heading
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading).casefold().replace("ł", "l")
    bare = "".join(char for char in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(char))
    return " ".join(re.findall(r"[^\W_]+", bare))
