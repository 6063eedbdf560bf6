"""What people and their systems call the columns of a table, and finding a column by its heading.

A column's *role* is what we read it as, such as "sku". A heading's *rank* says how surely it means
a role: 0 for "SKU", and more for "Item", which may mean other things too.
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from slaprp.formats.tables.cells import folded

NUMBERED = "id no nr num number nummer code ref reference key"  # endings, as in "Order No"
LABELLED = "id no nr number code name label"


def _names(stems: str, endings: str = "", bare: bool = True) -> set[str]:
    """Each stem with each ending and, if `bare`, without one."""
    return {stem + ending for stem in stems.split() for ending in [""] * bare + endings.split()}


_ARTICLE = "stock item product article artikel material part produkt articulo producto produit"
_AMOUNT = "quantity qty units"
_BLOCK = "block blocked blk lock locked hold"
_LENGTHS = "m ft cm mm km metres meters feet inm inft inmetres inmeters infeet"


def _ends(words: str) -> set[str]:
    """The headings for one end of a walk, such as "From", "From Bin Code" and "location_from"."""
    places = _names("location loc bin node point slot platz", "id code name")
    named = _names(words, " ".join([*places, "id", "code", "name"]))
    return named | _names(" ".join(places), words, bare=False)


# For each role, a set of `plain` headings for each rank from 0. Those that are not words, such as
# vbeln and matnr, are fields of SAP or of a warehouse system.
USUAL = {
    "order": (
        _names("order salesorder auftrag auftrags commande pedido", NUMBERED)
        | _names("amazonorder salesdocument salesdoc sddocument sddoc kundenauftrag", NUMBERED)
        | _names("so ord outboundorder shiporder", NUMBERED, bare=False)
        | _names("vbeln verkaufsbeleg verkaufsb vertriebsbeleg vertrbeleg auftragsreferenz")
        | _names("numero num no n", "commande decommande pedido depedido ordine", bare=False),
        _names("customerorder bestell bestellung bestelling ordine", NUMBERED)
        | _names("ordername orderidname"),
        _names("picklist pickorder invoice transaction basket receipt bill", NUMBERED)
        | _names("pickticket pickslip pickinglist picking pickliste kommissionierliste", NUMBERED)
        | _names("kommissionierauftrag rechnung rechnungs", NUMBERED),
        _names("shipment delivery document doc voucher beleg lieferung lieferschein", NUMBERED)
        | _names("deliverynote outbounddelivery transferorder warehouseorder", NUMBERED)
        | _names("tanum tonumber transportauftrag tanummer billingdocument faktura"),
        _names("reference sourcedocument origin parent transfer merchantorderid salesrecordnumber")
        | _names("materialdocument materialdoc matdoc materialbeleg mblnr"),
    ),
    "sku": (
        _names("sku productsku itemsku stockkeepingunit", NUMBERED)
        | _names("seller merchant variant productvariant m", "sku", bare=False)
        | _names("matnr prtnum internalreference productinternalreference internereferenz")
        | _names("defaultcode productiddefaultcode produktinternereferenz customlabel"),
        _names(f"{_ARTICLE} art mat", "no nr num number nummer code ref reference", bare=False)
        | _names("codearticle codeproduit codigoarticulo codiceart codicearticolo"),
        _names(f"{_ARTICLE} variant variation", "id key", bare=False),
        _names(f"{_ARTICLE} productvariant articolo"),
        _names(
            "ean ean13 upc gtin barcode productbarcode asin fnsku itemname productname lineitemname"
        )
        | _names("itemdescription"),
    ),
    "quantity": (
        _names("quantity qty menge anzahl quantite cantidad aantal quantita qte stuck stuckzahl"),
        _names(_AMOUNT, "ordered purchased topick requested", False)
        | _names("order ordered ord item product line", "quantity qty", False)
        | _names("kwmeng auftragsmenge bestellmenge productuomqty demand"),
        _names("quantity qty", "picked shipped sold delivered done", False)
        | _names("pick picked ship shipped delivery delivered", "quantity qty", False)
        | _names("units pieces pcs lfimg liefermenge fkimg vsolm nsolm sollmenge pickmenge"),
        _names("qtychange actualqty outqty qtyout quantityout qtyinunitofentry erfmg"),
    ),
    "date": (
        _names("order ordered", "date datetime timestamp at on", False)
        | _names("auftragsdatum bestelldatum audat dateorder datecommande"),
        _names("date datetime timestamp datum fecha"),
        _names("transaction purchase document doc sale", "date datetime", False)
        | _names("belegdatum purchasedat"),
        _names("created creation create", "date datetime at on", False)
        | _names("datecreated erdat angelegtam erstelltam"),
        _names("pick picked", "date datetime at on", False) | _names("bdatu"),
        _names("invoice posting", "date datetime at on", False) | _names("buchungsdatum budat"),
        _names("ship shipping shipment", "date", False) | _names("created day wadatist"),
        _names("deliverydate lieferdatum lfdat wadat"),
    ),
    "time": (
        _names("time uhrzeit zeit heure hora erzet bzeit")
        | _names("order pick posting creation created transaction", "time", bare=False),
    ),
    "location": (
        _names("pick from source", "bin location loc slot face storagebin", bare=False)
        | _names("vlpla vonlagerplatz vonplatz sourcestoragebin"),
        _names("bin storagebin binlocation slot lagerplatz lagerfach stellplatz", NUMBERED)
        | _names("lgpla lgpbe stoloc"),
        _names("location loc locn emplacement ubicacion locatie", NUMBERED) | _names("from platz"),
    ),
    "aisle": (
        _names("aisle gang", NUMBERED),
        _names("aisle warehouseaisle corridor alley gasse allee pasillo corsia", LABELLED),
        _names("lane row rackrow reihe regalreihe regalzeile", LABELLED),
    ),
    "bay": (
        _names("bay", NUMBERED),
        _names("bay rack stack column feld regalfeld saule travee campata", LABELLED),
        _names("section module shelves regal", LABELLED),
    ),
    "description": (
        _names(f"{_ARTICLE} sku", "description desc bezeichnung kurztext", bare=False)
        | _names("description desc bezeichnung designation descripcion descrizione omschrijving")
        | _names("maktx arktx kurztext shorttext beschreibung libelle"),
        _names(f"{_ARTICLE} sku", "name title", bare=False)
        | _names("lineitemname linedescription title displayname searchname"),
    ),
    "unit": (
        _names("unit uom unitofmeasure salesunit salesuom productuom", "code symbol name")
        | _names("vrkme me einheit mengeneinheit"),
        _names("baseunit baseunitofmeasure stockuom inventoryunit inventoryunitsymbol meins bun"),
    ),
    # A column that may tell apart articles which share a number.
    "variant": (
        _names("size colour color variant configuration config style width length", LABELLED)
        | _names("product item invent", "size sizeid color colorid styleid configurationid", False)
        | _names("grosse groesse farbe variante taille couleur talla taglia maat kleur gridvalue"),
    ),
    # The remaining roles occur only in the files that describe a warehouse.
    "bin": (
        _names("location bin storagelocation currentlocation", LABELLED)
        | _names("primarybin primarylocation defaultbin", LABELLED),
    ),
    "code": (_names("code"), _names("name completename fullname label address barcode id")),
    "stock": (
        _names("quantity qty stock physical total", "onhand", bare=False)
        | _names("onhand onhandquantity onhandqty physicalinventory totalstock gesme gesamtbestand")
        | _names("quantity qty menge bestand lagerbestand stock stockquantity stockqty actualqty")
        | _names("inventoriedquantity inventoryquantity balanceqty binquantity binonhand"),
        _names("quantitybase qtybase balance inventory instock units pieces pcs anzahl quantite")
        | _names("cantidad aantal quantita"),
        _names("available availablequantity availableqty qtyavailable quantityavailable verme")
        | _names("availablephysical availablestock unrestricted labst verfugbarerbestand"),
    ),
    "volume": (
        _names("volume unitvolume itemvolume cube cubage volumen volum", "m3 l cm3 ft3")
        | _names("binvolume maxvolume maximumvolume maxcubage maximumcubage", "m3 l cm3 ft3"),
    ),
    "max_weight": (
        _names("maxweight maximumweight weightlimit weightcapacity maxgewicht", "kg g lb lbs t")
        | _names("maxload maximumload loadlimit loadcapacity tragkraft", "kg g lb lbs t"),
    ),
    "weight": (
        _names("weight unitweight itemweight gewicht poids peso", "kg g lb lbs"),
        _names("grossweight bruttogewicht brgew", "kg g lb lbs"),
        _names("netweight nettogewicht ntgew", "kg g lb lbs"),
    ),
    "zone": (
        _names("zone zones storagezone temperaturezone lagerzone", LABELLED)
        | _names("allowedzone allowedzones", LABELLED),
    ),
    "capacity": (_names("capacity skucapacity maxskus kapazitat"),),
    "blocked": (
        _names("blocked isblocked locked disabled inactive isinactive gesperrt onhold")
        | _names("putaway removal stockremoval pick picking inbound outbound", _BLOCK, bare=False)
        | _names("block blockedfor", "movement putaway removal picking", bare=False)
        | _names("skzue skzua einlagerungssperre auslagerungssperre lagerplatzsperre"),
        # These columns have the reason for a block, in any words.
        _names("input output", "blocked blockingcause blockingcauseid", bare=False)
        | _names("block blocking lock hold", "reason cause code", bare=False) - {"blockcode"}
        | _names("sperrgrund spgru"),
    ),
    "active": (_names("active isactive enabled usable"),),
    "status": (_names("status binstatus locationstatus"),),
    "block": (_names("block", LABELLED),),
    "point": (_names("point", LABELLED),),
    "direction": (_names("direction aisledirection traveldirection pickdirection richtung"),),
    # Bins at one aisle and bay differ in their level or side. An area is a part of the building.
    "level": (
        _names("level tier ebene niveau nivel", LABELLED) | _names("shelflevel racklevel binlevel"),
        _names("shelf etage", LABELLED),
    ),
    "shelf": (_names("level shelf tier height side ebene etage niveau seite", LABELLED),),
    "area": (
        _names("area hall building room floor site warehouse plant storagetype", LABELLED)
        | _names("storagesection lagertyp lagerbereich bereich halle lgtyp lgber lgnum"),
    ),
    "group": (_names("group"),),
    "from": (_ends("from origin source start von"),),
    "to": (_ends("to destination dest target end nach"),),
    "distance": (
        _names("distance dist walkingdistance traveldistance length entfernung distanz", _LENGTHS)
        | _names("metres meters feet"),
        _names("weight cost"),
    ),
    "layout_aisle": (_names("layoutaisle"),),
    "layout_bay": (_names("layoutbay"),),
}
EXPORT_ROLES = ("order", "sku", "quantity", "date", "time", "location", "aisle", "bay")
BIN_WORD = re.compile("location|^loc|^bin|bin$|bin(code|id|n[oau])|slot|platz|emplacement|ubicaci")

# A system that exports a document with its lines marks the columns of the lines:
# "Lineitem sku" in Shopify, "Order Lines/Product" in Odoo, "Item Code (Items)" in ERPNext.
LINE_MARK = re.compile(
    r"^line[ _]?items?[ _.:/]*(?=[a-z])"
    r"|^(?:(?:order|invoice|move)[ _]?lines?|lines?|items|operations|stock moves?|move_ids\w*"
    r"|auftrags(?:positionen|zeilen)|lignes de (?:la )?commande) ?[/.:]"
    r"|\((?:items|item locations|(?:sales order|delivery note|sales invoice|pick list) item)\)$"
)
SAP_TABLE = re.compile(r"^(?:vbak|vbap|likp|lips|ltak|ltap|mseg|mkpf|vbrk|vbrp)[-~._ ]")
REMARK = re.compile(r"[(\[].*")

# In an export with marked lines, these headings mean the order, though less surely than "Order".
DOCUMENT_RANKS = {"name": 1.2, "number": 1.2, "reference": 1.3, "id": 1.4}


def plain(name: str) -> str:
    """The name without case, accents, spacing or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name[:200]).casefold()))


def is_marked(heading: str) -> bool:
    """Whether a heading has a `LINE_MARK`, and so describes a line rather than a whole order."""
    return bool(LINE_MARK.search(folded(heading[:200]).strip()))


@lru_cache(10_000)
def spellings(heading: str) -> tuple[str, str, str]:
    """The plain heading: whole, without its mark, and also without a remark in brackets."""
    whole = folded(heading[:200]).strip()
    unmarked = LINE_MARK.sub("", SAP_TABLE.sub("", whole))
    return plain(whole), plain(unmarked), plain(REMARK.sub("", unmarked))


def rank(heading: str, role: str) -> float | None:
    """How surely a heading means a role, from 0 for the surest, or `None` if it does not."""
    if role == "bin" and rank(heading, "location") is not None:
        return 0  # a warehouse file may also call its bins whatever an export does
    whole, unmarked, short = spellings(heading)
    if role not in EXPORT_ROLES:
        whole = unmarked = short  # brackets hold only a remark, which does not lower the rank
    for level, names in enumerate(USUAL[role]):
        if whole in names or unmarked in names:
            # "Item #" says more than "Item".
            return 1 if role == "sku" and level == 3 and "#" in heading else level
    return next((level + 0.5 for level, names in enumerate(USUAL[role]) if short in names), None)


def ranked(header: Sequence[str], role: str) -> dict[int, float]:
    """The columns that could have `role`, each with its rank, from the surest."""
    ranks = {n: level for n, cell in enumerate(header) if (level := rank(cell, role)) is not None}
    if role == "order" and any(is_marked(header[n]) for n in ranked(header, "sku")):
        names = enumerate(map(plain, header))
        ranks |= {n: DOCUMENT_RANKS[name] for n, name in names if name in DOCUMENT_RANKS}
    return dict(sorted(ranks.items(), key=lambda column: column[1]))


def find(header: Sequence[str], role: str, given: str | None = None) -> list[int]:
    """The columns with the heading that the user has `given`, or else those that rank best."""
    if given is not None and (columns := called(header, given) or parts(header, given)[:1]):
        return columns
    return best(ranked(header, role))


def best(ranks: Mapping[int, float]) -> list[int]:
    """The columns with the surest rank."""
    surest = min(ranks.values(), default=None)
    return [column for column, level in ranks.items() if level == surest]


def mentions_bins(heading: str) -> bool:
    return bool(BIN_WORD.search(plain(heading)))


def parts(header: Sequence[str], name: str) -> list[int]:
    """The column with this heading, or else the column of each part of a name like `model,size`."""
    found = [called(header, part)[:1] for part in name.split(",")]
    if all(found) and name.strip() not in map(str.strip, header):
        return [column for (column,) in found]
    return called(header, name)[:1]


def called(header: Sequence[str], name: str) -> list[int]:
    """The columns with this heading: exactly as typed if there are any, or else when `plain`."""
    if exact := [column for column, cell in enumerate(header) if cell.strip() == name.strip()]:
        return exact
    return [column for column, cell in enumerate(header) if plain(cell) == (plain(name) or None)]
