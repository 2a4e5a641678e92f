import pytest

from sim import InputError
from tests.tables import load


def skus_in(folder, names, encoding):
    text = "order,sku\n" + "".join(f"1,{name}\n" for name in names)
    return list(load(folder, text.encode(encoding)).project.skus)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", "Śruba"),
        ("cp1250", "Nakrętka"),
        ("cp1250", "Śruba M8;Podkładka;Gwóźdź;Wkręt do drewna;ŁOŻYSKO"),
        ("cp1250", "Klíč"),
        ("cp1250", "Šroub;Hřebík;Kolečko;Těsnění;Nůž"),
        ("cp1250", "Csavarhúzó;Fűrész;Kőműves kanál"),
        ("cp1254", "Vida başlığı"),  # noqa: RUF001
        ("cp1254", "Çekiç;Şarj aleti;İğne;Düğme"),
        ("cp1252", "Müsli;Crème brûlée;Piña;Smørrebrød;Größe 5;Bœuf;Pão;Caffè"),
        ("cp1252", "Rohr Ø 20;Sand 1 m³;90° Bogen;5 € Gutschein"),
        ("cp1252", "Rør;Skæreskive;Søm;Låg"),
        ("cp1252", "Pêche;Clé à molette"),
        ("cp1252", "KÄSE;STRAßE"),
        ("cp1251", "Винт оцинкованный;Гайка шестигранная;Шайба плоская;Молоток слесарный"),
        ("gb18030", "螺丝;螺母;垫圈;轴承"),
        ("gb18030", "不锈钢螺丝 M8;六角螺母;平垫圈;深沟球轴承;电源适配器"),
        ("cp950", "不鏽鋼螺絲;六角螺帽;墊圈;電源供應器"),
        ("cp932", "ねじ;ボルト;六角ナット;座金"),
        ("cp949", "스테인리스 나사;육각 너트;평와셔;전원 어댑터"),
    ],
    ids=lambda value: value if value.isascii() else "",
)
def test_a_code_page_is_told_by_the_words_that_it_makes(tmp_path, encoding, names):
    assert skus_in(tmp_path, names.split(";"), encoding) == names.split(";")


def test_too_little_text_is_asked_about_with_chinese_among_the_guesses(tmp_path):
    with pytest.raises(InputError, match=r"Simplified Chinese \(GB\), which gives “螺母”.*--encoding"):
        skus_in(tmp_path, ["螺母"], "gb18030")
