#include "proto/cutlist/header/vocabulary.h"

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

const sl_term_t sl_vocabulary[] = {
    {SL_COLUMN_LENGTH, 70, 'l',
     "length lengths len lng lg long lange laenge longueur comprimento comp compr largo longitud"},
    {SL_COLUMN_LENGTH, SL_RANK_RARE, 'l',
     "lenght lunghezza lungh lengte dlugosc dlug delka dlzka hosszusag hossz duzina duljina dolzina langd "
     "lengde langde pituus lungime uzunluk длина довжина дължина дужина الطول طول אורך chieu_dai 长度 长 "
     "長度 長 長さ"},
    {SL_COLUMN_LENGTH, 60, 'l', "l д"},
    {SL_COLUMN_WIDTH, 70, 'w', "width widths wid wide breadth br breite largeur largura larg ancho anchura"},
    {SL_COLUMN_WIDTH, SL_RANK_RARE, 'w',
     "widht larghezza largh breedte szerokosc szer sirka szelesseg sirina bredd bredde leveys latime "
     "genislik ширина العرض عرض רוחב chieu_rong 宽度 宽 寬度 寬 幅"},
    {SL_COLUMN_WIDTH, 60, 'w', "w b ш"},
    /* As phrases, since a finish alone is a coating. */
    {SL_COLUMN_LENGTH, 20, 'l', "finish_length"},
    {SL_COLUMN_WIDTH, 20, 'w', "finish_width"},
    {SL_COLUMN_THICKNESS, 70, 't',
     "thickness thick thk dicke starke staerke epaisseur ep espessura esp espesor grosor"},
    {SL_COLUMN_THICKNESS, SL_RANK_RARE, 't',
     "spessore dikte grubosc tloustka hrubka vastagsag debljina debelina tjocklek tykkelse paksuus grosime "
     "kalinlik толщина товщина дебелина дебљина السمك سمك السماكة עובי do_day chieu_day 厚度 厚 厚さ"},
    {SL_COLUMN_THICKNESS, 60, 'h',
     "height hohe hoehe hauteur altura alto altezza hoogte wysokosc vyska magassag visina hojd высота "
     "висота 高度 高"},
    {SL_COLUMN_THICKNESS, 60, 'd',
     "depth tiefe profondeur profundidad profundidade profondita diepte glebokosc hloubka глубина глибина "
     "深度"},
    {SL_COLUMN_THICKNESS, 5, 't', "t т"},
    {SL_COLUMN_THICKNESS, 5, 'd', "d"},
    {SL_COLUMN_THICKNESS, 5, 'h', "h"},
    {SL_COLUMN_SIZE, 55, 0,
     "size sizes dimension dimensions dim dims mass masse abmessung abmessungen format medida medidas "
     "dimensiones dimensoes dimensioni misure afmeting afmetingen wymiar wymiary rozmer rozmery meret "
     "размер размеры розмір розміри 尺寸 规格"},
    {SL_WORD_IDLE, 0, 'h', "в"},
    {SL_WORD_IDLE, 0, 'd', "г"},
    {SL_WORD_IDLE, 0, 'x', "x lenx"},
    {SL_WORD_IDLE, 0, 'y', "y leny"},
    {SL_WORD_IDLE, 0, 'z', "z lenz"},
    {SL_WORD_IDLE, 0, 'a', "a"},
    {SL_WORD_IDLE, 0, 'c', "c"},
    {SL_COLUMN_QUANTITY, 70, 0,
     "quantity quantities qty qnty count copies pcs anzahl anz menge stuck stueck stk stck stuckzahl "
     "stueckzahl quantite qte nb nbre quantidade quant qtd qtde cantidad cant uds unidades"},
    {SL_COLUMN_QUANTITY, SL_RANK_RARE, 0,
     "number_of no_of quan qnt qt quantita qta q_ta pezzi hoeveelheid aantal stuks ilosc sztuk szt pocet "
     "mnozstvi ks mennyiseg darab darabszam db kolicina kom antal antall maara kpl cantitate buc adet "
     "количество кол_во кол к_во шт кількість к_сть к_ть العدد عدد الكمية כמות so_luong 数量 數量"},
    {SL_COLUMN_QUANTITY, 70 + SL_RANK_TOTAL_BONUS, 0, "gesamtmenge gesamtanzahl gesamtstuckzahl"},
    {SL_COLUMN_QUANTITY, 60, 0, "amount q pieces teile pecas piezas"},
    {SL_COLUMN_VALUE, 70, 0, "value worth wert valeur valor"},
    {SL_COLUMN_VALUE, 60, 0, "price profit preis prix preco precio"},
    {SL_COLUMN_ROTATE, 70, 0,
     "rotate rotation rotatable rotated turn turnable drehen drehbar drehung pivoter tourner pivotable "
     "girar giro rodar rotacao rotacionar rotar rotacion"},
    {SL_COLUMN_ROTATE, SL_RANK_RARE, 0,
     "rot canrotate allowrotation ruota ruotare rotazione draaien draaibaar obrot otocit поворот вращение "
     "обертання 旋转"},
    {SL_COLUMN_GRAIN, 50, 0,
     "grain graindir maserung faser faserrichtung faserverlauf fil veio veta venatura nerf nerfrichting "
     "draadrichting vezelrichting houtnerf maserrichtung maserungsrichtung holzmaserung laufrichtung "
     "fiberriktning fiberretning adring adringsriktning areretning syysuunta syynsuunta sloje slojow "
     "uslojenie uslojenia vlakna vlaken szalirany текстура текстуры волокна волокон 纹理 木纹 木目 "
     "cross_grain crossgrain"},
    {SL_COLUMN_GRAIN, 75, 0, "grain_along grain_across"}, /* the width, say */
    {SL_COLUMN_ALLOW, 70, 0,
     "allow allows allowed erlaubt erlaubte zulassig zulassige autorise autorises admis permitir permitido "
     "permitidos permite"},
    {SL_COLUMN_ENABLED, 70, 0,
     "enabled enable active include included use aktiv aktiviert actif activer ativo ativado activo "
     "activado habilitado incluir inclure"},
    {SL_COLUMN_DISABLED, 70, 0,
     "disabled disable inactive skip exclude excluded ignore inaktiv deaktiviert inactif desactive inativo "
     "desativado inactivo desactivado"},
    {SL_COLUMN_MATERIAL, 70, 0,
     "material material_size species wood timber werkstoff holz holzart materiau matiere essence bois "
     "madeira madera "
     "especie materials mat matl materiale materiaal materialu anyag materijal materijala materiaali "
     "malzeme материал материала матеріал матеріалу الخامة المادة חומר החומר vat_lieu 材质 材料 材質 "
     "houtsoort "
     "holzsorte traslag treslag trasort tresort puulaji essenza legno drewno drewna drevina fafaj порода "
     "древесина 树种 樹種"},
    {SL_COLUMN_MATERIAL, 65, 0, "decor dekor decoro декор"},
    {SL_COLUMN_MATERIAL, SL_RANK_STOCK, 0, "stock substrate lumber plyta plyty hout virke"},
    {SL_COLUMN_MATERIAL, SL_RANK_HINT, 0,
     "board sheet plywood color colour finish platte farbe panneau couleur tablero chapa cor colore kleur "
     "kolor цвет farb farg farge farve vari barva szin glass glas verre vidrio vetro szklo veneer furnier "
     "fineer laminate plaat skiv skiva skive plade plate levy levyn trager pannello deska плита"},
    {SL_COLUMN_TYPE, 45, 0,
     "type category kind typ art sorte soort tyyppi rodzaj gatunek tipo druh tipus vrsta тип نوع סוג loai "
     "种类 类型"},
    {SL_COLUMN_ID, 50, 0, "id identifier kennung identifiant identificador"},
    {SL_COLUMN_ID, SL_RANK_NAME, 0,
     "name label designation bez bezeichnung benennung nom libelle nome designacao etiqueta nombre "
     "denominacion naam benaming nazwa nazev nev naziv namn navn nimi denumire имя название наименование "
     "назва наименування اسم الاسم שם ten 名称 名稱"},
    {SL_COLUMN_ID, SL_RANK_NAME + 1, 0,
     "designacion designazione oznaczenie oznaceni megnevezes определение обозначение позначення التسمية "
     "ten_goi"},
    {SL_COLUMN_ID, 30, 0, "code sku ref reference codigo referencia"},
    {SL_COLUMN_ID, 25, 0,
     "description desc beschreibung descricao descripcion descrizione beschrijving omschrijving opis popis "
     "leiras leirasa описание опис وصف תיאור mo_ta 描述 说明"},
    {SL_COLUMN_ID, 20, 0, "part piece item teil bauteil artikel peca pieza parts"},
    {SL_COLUMN_ID, SL_RANK_VAGUE_NAME, 0,
     "panel component element member onderdeel pezzo dil dilec деталь детали деталі 零件 部件 板件"},
    {SL_COLUMN_ID, 9, 0, "mark"},
    {SL_COLUMN_ID, 10, 0,
     "no nr n num number nummer numero pos position cislo sorszam broj поз номер الرقم 编号"},
    {SL_COLUMN_ID, 8, 0, "panel_name"}, /* may be the board's */
    {SL_WORD_RAW, 0, 0,
     "raw rough gross sawn oversize cutting cut blank roh brutto zuschnitts zuschnitt brute brut debit "
     "coupe sciage bruto bruta corte crudo cruda grezzo grezza taglio onbewerkt zaag wstepna hruba nyers "
     "komada пильная пильна заготовки اولي חיתוך tho 原始 开料"},
    {SL_WORD_FINISHED, 0, 0,
     "finished final net fertig netto finie fini acabado acabada liquido neto terminado capable finito "
     "finita finale afgewerkt finalna cista kesz dostupna фактическая фактична чистовая نهايية נטו 最终 "
     "成品"},
    {SL_WORD_IDLE, 0, 0,
     "can may be is of to the per each unit ordered order required needed defect defects class classes with "
     "fehler darf de du la en da do em del pode puede peut unitaire unitario defaut defauts defeitos "
     "defectos along across direction dir richtung sens sentido kierunek smer направление di van het"},
    {SL_WORD_EDGE, 0, 0,
     "edge edging banding kante kantband kantlist umleimer chant canto borda borde bordo obrzeze hrana "
     "reuna кромка кромки 封边"},
    {SL_WORD_GRADE, 0, 0,
     "grade quality qualitat gute sortierung qualite calidad qualidade qualita kwaliteit kvalitet laatu "
     "сорт"},
    {SL_WORD_TOTAL, 0, 0, "total gesamt"},
    {SL_WORD_MEASURE, 0, 0, "m m2 m3 qm lfm sqm ft ft2 sqft bf"},
    {SL_WORD_LOCK, 0, 0, "lock locked fixed gesperrt bloquee bloqueada"},
    {SL_WORD_QUALIFIER, SL_MARK_MOST, 0, "max maximum maximal maximale maxi maximo maxima hochst hoechst"},
    {SL_WORD_QUALIFIER, SL_MARK_LEAST, 0, "min minimum minimal minimale mini minimo minima mindest"},
    {SL_WORD_QUALIFIER, SL_MARK_ONE, 0, "one 1 on single eine einer auf une sur uma numa una"},
    {SL_WORD_QUALIFIER, SL_MARK_FACE, 0, "face side seite cara lado"},
    {SL_WORD_QUALIFIER, SL_MARK_ONE | SL_MARK_FACE, 0, "einseitig oneface"},
    {SL_WORD_QUALIFIER, SL_MARK_STACK, 0, "stack stapel pile pilha pila"},
    {0},
};

const char sl_material_words[] =
    "mdf hdf mfc osb lvl ply plywood multiplex melamin chipboard particleboard hardboard blockboard acrylic "
    "polycarbonate aluminium aluminum steel toughened tempered annealed laminated spanplatte sperrholz esg "
    "vsg contreplaque agglomere contrachapado aglomerado compensato truciolare sklejka дсп лдсп мдф хдф двп "
    "фанера oak ash birch beech pine spruce larch cedar poplar maple walnut cherry mahogany teak eiche "
    "esche birke buche kiefer fichte ahorn nussbaum chene hetre sapin roble pino rovere faggio eiken beuken "
    "vuren дуб сосна";

const char sl_part_words[] = "door shelf side top bottom back front drawer rail stile leg carcass tur seite "
                             "boden porte etagere puerta estante";

const char sl_sum_words[] =
    "total totals subtotal sub_total grand_total sum summe gesamt gesamtsumme somme soma suma totaux "
    "totais totales totale totaal razem celkem osszesen ukupno итого всего разом 合计 总计";

const char sl_figure_words[] =
    "area areas surface superficie flache volume volumen weight gewicht poids peso cost costs kosten "
    "sheets boards platten panneaux tableros waste yield m2 m3 sq sqm sqft";

const char sl_rule_stems[] = "orient ausricht rotat dreh flip locked priorit defect knot fehler oversize "
                             "overmeasure allowance zugabe aufmass";

typedef struct {
    const char *word;
    size_t size;
    const sl_term_t *term;
} entry_t;

/* Sorted, since the search for a header asks about every word of many rows. */
static entry_t entries[2048];
static size_t entry_count;

static int compare_entries(const void *left, const void *right)
{
    const entry_t *a = left, *b = right;
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return memcmp(a->word, b->word, a->size);
}

static void sort_entries(void)
{
    for (const sl_term_t *term = sl_vocabulary; term->words; term++) {
        for (const char *word = term->words; *word; word += strspn(word, " ")) {
            assert(entry_count < sizeof entries / sizeof *entries);
            entries[entry_count] = (entry_t){word, strcspn(word, " "), term};
            word += entries[entry_count++].size;
        }
    }
    qsort(entries, entry_count, sizeof *entries, compare_entries);
}

const sl_term_t *sl_term_find(const char *word, size_t size)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, sort_entries);
    const entry_t key = {word, size, NULL};
    const entry_t *found = bsearch(&key, entries, entry_count, sizeof *entries, compare_entries);
    return found ? found->term : NULL;
}
