"""The names of columns, without spaces, accents or words such as "number". An earlier name wins."""

from csas_gui.files.tables.options import Field

USUAL_NAMES = {
    Field.ORDER: """
        order salesorder customerorder pickorder ord picklist pickticket delivery shipment invoice
        transaction basket receipt ticket salesdocument deliverydocument deliverynote deliveryorder
        transferorder warehouseorder materialdocument document doc so auftrag auftrags auftr
        kundenauftrag kundenauftrags bestellung bestell lieferung lieferschein verkaufsbeleg vbeln
        transportauftrag tanum materialbeleg mblnr beleg rechnung rechnungs commande cde livraison
        facture pedido albaran factura ordine bestelling pakbon factuur ordre zamowienie zamowienia
        objednavka objednavky siparis заказ заказа 订单 注文 tonumber pktctrl documento dokument dokumentu
        doklad dokladu tilaus encomenda rendeles comanda накладная накладной документ документа 销售订单
        出库单 发货单 拣货单 单据 受注 伝票 出荷 주문
    """,
    Field.SKU: """
        sku stockkeepingunit material article item product part stockcode stockno stocknumber itm
        productvariant producttemplate products prod prt artikel art matnr articulo producto articolo
        prodotto produit produkt produto artigo vare towar zbozi urun артикул товар товара 商品 品番 货号 物料
        internalreference defaultcode referenceinterne referenciainterna internereferenz reference
        referencia ean gtin upc barcode indeks towaru produktu tuote nimike cikkszam stokkodu
        номенклатура 产品 品目 상품
    """,
    Field.DATE: """
        date pickdate datepicked picked pickedat orderdate dateordered datetime timestamp datum fecha
        data dato day shipdate confirmationdate effectivedate dateoftransfer datedone postingdate
        created createdat createdon orderedat angelegtam erstelltam qdatu budat bdatu erdat tarih дата
        日期 日付 pvm paivamaara 出库时间 出库日期 下单时间 订单日期 出荷日 受注日 注文日 주문일
    """,
    Field.QUANTITY: """
        qtypicked pickedqty quantitypicked pickedquantity pickqty quantity qty qtyshipped shippedqty
        quantityshipped shippedquantity qtydelivered deliveredqty quantitydelivered deliveredquantity
        liefermenge qtydone quantitydone outqty qtyout pcs pieces units menge anzahl anz stuck stueck
        stk lfimg kwmeng vistm vsolm quantite qte cantidad cant unidades uds quantita qta quantidade
        aantal stuks antal ilosc mnozstvi miktar adet количество 数量 demand done qtd qtde antall maara
        mennyiseg cantitate колво 出库数量 拣货数量 出荷数 수량 netitemssold nbrunits fait hecho erledigt
    """,
    Field.STATUS: """
        linestatus itemstatus pickstatus status orderstatus auftragsstatus bestellstatus statut etat
        estado stato stav durum статус 状态 warehousetaskstatus docstatus documentstatus situacao tila
        订单状态 ステータス
    """,
    Field.CANCELLED: """
        cancelled canceled iscancelled iscanceled cancelledat canceledat cancelledon canceledon
        cancelleddate canceleddate datecancelled datecanceled cancellationdate void voided storniert
        storniertam storno reasonforrejection rejectionreason absagegrund abgru
    """,
    Field.SLOT: """
        slot picklocation pickslot pickface pickbin sourcebin sourcestoragebin srcebin frombin bin
        binlocation binname storagebin sourcelocation fromlocation fromloc location locations loc
        currentslot currentlocation storagelocation vonlagerplatz vonplatz lagerplatz stellplatz
        lagerfach vlpla lgpla platz lagerort emplacementdorigine emplacement ubicaciondeorigen
        ubicacion ubicazione picklocatie locatie magazijnlocatie localizacao lokalizacja lokace
        lokasyon ячейка 库位 srcloc stoloc picklocn dsplocn locn lagerplats plockplats lagerplads
        hyllypaikka varastopaikka 货位 储位 ロケーション 棚番 lgpbe
    """,
    Field.ORIGIN: """
        sourcelocation fromlocation location sourcestoragetype vltyp emplacementdorigine ubicaciondeorigen
    """,
    Field.DESTINATION: """
        destinationlocation destlocation locationdest tolocation toloc tobin destinationbin destbin
        destinationstoragebin deststoragebin targetlocation targetbin nachlagerplatz nachplatz nlpla
    """,
    Field.MOVEMENT: """
        actiontype worktype tasktype movementtype mvt mvttype bwart bwlvs bewegungsart entrytype
        transactiontype trantype txntype operationtype typeofoperation pickingtype stockentrytype vouchertype
        activitytype
    """,
    Field.BATCH: """
        cart pickcart trolley pickbatch batchtransfer batchpicking picklist pickingwave pickwave wave batch
        pickrun picktour tour welle pickliste kommissionierliste vague oleada
    """,
    Field.NAME: """
        skuname itemname productname articlename partname materialname description itemdescription
        productdescription skudescription materialdescription articledescription partdescription desc
        artikelbezeichnung artikelname bezeichnung beschreibung kurztext materialkurztext maktx
        designation libelle descripcion descrizione descricao omschrijving nazwa nazev наименование
        benamning nazwatowaru 商品名称 商品名 品名
    """,
    Field.CLASS: """
        storageclass class storagetype storagecondition storage temperature lagerklasse klasse
        classe clase
    """,
    Field.VARIANT: "size variant grosse groesse taille talla taglia maat",
    Field.LENGTH: """
        length lenght len lange laenge laeng longueur largo longitud lunghezza lengte comprimento
        dlugosc depth tiefe longestside
    """,
    Field.WIDTH: "width breite breit largeur ancho larghezza breedte largura szerokosc medianside",
    Field.HEIGHT: """
        height hohe hoehe hauteur alto altura altezza hoogte wysokosc depth tiefe shortestside
    """,
    Field.WEIGHT: """
        grossweight weight unitweight weightperunit netweight wt bruttogewicht brgew gewicht
        nettogewicht ntgew poids poidsbrut peso pesobruto waga mass poidsnet pesoneto pesoliquido
        pesonetto pesolordo
    """,
    Field.LENGTH_UNIT: """
        dimensionunit dimensionsunit dimensionuom dimuom unitofdimension lengthunit lengthuom sizeunit meabm
    """,
    Field.WEIGHT_UNIT: """
        weightunit weightunits weightuom unitofweight gewichtseinheit gewei weightunitofmeasure
        weightunitofmeasurelabel
    """,
    Field.ZONE: "zone pickzone zona area bereich lagerbereich",
    Field.AISLE: "aisle alley gang gasse allee pasillo corsia corredor rua alejka",
    Field.SIDE: "side seite cote lado lato",
    Field.BAY: "bay feld travee cellule modulo campata predio",
    Field.LEVEL: "level tier ebene niveau nivel livello poziom ripiano plank legbord",
    Field.POSITION: "shelfposition apto apartamento",
    Field.X: "xcoordinate coordinatex xcoord coordx xpos posx xposition positionx locationx corridorx",
    Field.Y: "ycoordinate coordinatey ycoord coordy ypos posy yposition positiony locationy shelvesy",
    Field.COORDINATES: "coordinates coordinate coords coord xy koordinaten",
    Field.SEQUENCE: """
        picksequence pickingsequence pickseq walksequence travelsequence routesequence pickpath
        locationsequence binsequence sortcode sortsequence laufweg kommissionierreihenfolge
    """,
    Field.SHELF_WIDTH: "fachbreite",
    Field.SHELF_DEPTH: "fachtiefe",
    Field.SHELF_HEIGHT: "fachhohe",
    Field.MAX_WEIGHT: """
        maxweight maximumweight weightlimit weightcapacity maxload maximumload loadlimit loadcapacity
        tragkraft traglast fachlast maxgewicht
    """,
}

VAGUE_NAMES = {
    Field.ORDER: """
        reference referencia referenz transfer picking voucher increment name number sourcedocument
        origin wave pickwave pickingwave welle vague oleada pickbatch batch pickrun cart work task id
        no parent
    """,
    Field.SKU: "no code",
    Field.STATUS: "state financialstatus",
    Field.CANCELLED: "orderstatus status",
    Field.SLOT: """
        from source von position posicao posicion posizione address adresse endereco de desde da van
    """,
    Field.ORIGIN: "from source von de desde da van",
    Field.DESTINATION: "to destination nach vers a hasta para naar",
    Field.MOVEMENT: "type documenttype ordertype activity action operation movement direction purpose event",
    Field.NAME: "name title displayname",
    Field.LENGTH: """
        l dimensions dims lxwxh lxbxh abmessungen masse dimensiones medidas dimensioni afmetingen
    """,
    Field.WIDTH: "w b",
    Field.HEIGHT: "h",
    Field.AISLE: "row rack regal reihe",
    Field.BAY: "rack column section regal shelf colonne columna coluna colonna estanteria stelling",
    Field.LEVEL: "shelf row altura estante etagere",
    Field.POSITION: "position pos fach posicao posicion posizione",
    Field.X: "x",
    Field.Y: "y",
    Field.SEQUENCE: "sequence seq pickorder pickingorder sortorder walkorder reihenfolge",
    Field.SHELF_WIDTH: "width breite largeur ancho",
    Field.SHELF_DEPTH: "depth tiefe profondeur profundidad length",
    Field.SHELF_HEIGHT: "height hohe hauteur alto altura",
}
"""Names of several meanings, which count only where the content bears them out."""
