from itertools import pairwise

import pytest

from tests.formats.reading import read


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "García Martín Søren Hélène Simões Müller"),
        ("cp1252", "Gérard Bøe Øivind Tõnu Guðrún Niccolò"),
        ("cp1252", "Crohn’s TNF–R µ-opioid"),
        ("cp1250", "Łukasz Małgorzata Paweł"),
        ("cp1250", "Jiří Dvořák Věra"),
        ("cp1250", "Győző Erzsébet Gergő"),
        ("cp1250", "Petrović Jovanović Đorđe"),
        ("cp1254", "Ayşe Çağla Işık Yılmaz"),
        ("mac_roman", "José Müller Édith François"),
        ("cp1251", "Иван Пётр Мария"),
        ("cp1251", "МОСКВА ТВЕРЬ ОМСК"),
        ("cp1253", "Αθήνα Πάτρα Βόλος"),
        ("cp1255", "אברהם שרה יצחק"),
        ("cp1256", "محمد فاطمة علي"),
        ("cp874", "สมชาย มาลี วิชัย"),
        ("gbk", "张伟 王芳 李娜"),
        ("gbk", "刘备 关羽 张飞"),
        ("gbk", "A公司 B公司 TCL集团"),
        ("cp932", "佐藤 鈴木 高橋"),
        ("cp932", "さくら ひろし ユキ"),
        ("cp932", "ｻﾄｳ ｽｽﾞｷ ﾀｶﾊｼ"),
        ("cp932", "JR東日本 NTT西日本 A社"),
        ("big5", "台北 高雄 台中"),
        ("cp949", "김민준 이서연 박지훈"),
        ("cp949", "LG전자 SK텔레콤 삼성"),
    ],
)
def test_a_few_names_are_enough_to_tell_the_code_page(encoding, names):
    text = "Source,Target\r\n" + "".join(f"{a},{b}\r\n" for a, b in pairwise(names.split()))
    network = read(text.encode(encoding))
    assert set(network.nodes) == set(names.split())
    assert "not UTF-8" in network.notes[0]
