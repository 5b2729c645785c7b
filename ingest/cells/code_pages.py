"""Which of Windows' code pages a file is in, by the words that it spells in each."""

import re
from contextlib import suppress
from functools import lru_cache

from ingest.cells.labels import split_label, tidy
from model.lazy import LazyModule

charset_normalizer = LazyModule("charset_normalizer")

# What heads a lab's columns: time, load, torque, angle, displacement, strain, stage and the like.
_LAB_WORDS = {
    "gb18030": "时间 荷载 载荷 负荷 扭矩 弯矩 转角 扭角 角度 位移 应变 应力 变形 序号 通道 试验 "
    "裂缝 宽度 挠度 级别 百分表 读数 单位 温度",
    "cp932": "時間 時刻 荷重 試験 変位 角度 応力 単位 名称 測定 温度 トルク ひずみ ねじ",
    "cp949": "시간 하중 토크 각도 변위 변형 응력 단계 단위 채널 온도 균열",
    "big5": "時間 荷重 載重 扭矩 扭力 角度 位移 應變 應力 變形 單位 試驗 溫度",
    "cp1253": "χρόν φορτ ροπή γωνί μετατόπ δύναμ στάδι παραμόρφ στροφ βήμα",
    "cp1254": "aşama açı ağırl değer değiş şekil sıcak sıra kiriş genişl adım basınç",
    "cp1257": "jėga įlinkis sąsūk spēks leņķ pārviet",
    "cp1250": "forţ deformaţ săgeat încărc greutăţ",
}
_RARER_PAGES = ["cp932", "gb18030", "cp949", "big5", "cp1253", "cp866", "koi8_r", "cp1251"]
_USUAL_PAGES = ["cp1252", "cp1250", "cp1251"]

_WORD = re.compile(r"[^\W\d_]+")
_CYRILLIC_WORD = re.compile(
    r"[А-ЯЁІЇЄҐЎ]*|[А-ЯЁІЇЄҐЎ]?[а-яёіїєґў]+|(?:[кмдс]|мк|да)?(?:Н[мс]*|Па|В|Ом|Гц|А)|[МГ]Па"
)
# What Polish, Czech, Slovak, Croatian and Hungarian words look like when taken for cp1252.
_NOT_WESTERN = re.compile(
    r"[A-Za-z][³¹£¥¿¾¼][a-zêóæ]|[a-z]{2}¹|[£¯¥¼][a-z]{2}|[ùì][a-z]|\bÈ[a-zí]|[èø][íá]|[a-z]æ\b"
    r"|ñ[b-df-hj-np-tv-z]|[a-z]ñ\b|[šžŠŽŸ\ufffd]|\b[Pp]ø[ei]|\bèas|õ(?!e)|ê[¿œ]|œ[cæln]"
)
# Turkish has ş, ğ and ı where cp1252 has Icelandic's þ, ð and ý, but no acute accents beside them.
_TURKISH, _ACUTE = re.compile(r"[þðýÝ]"), re.compile(r"[áéíóúèìøùãæêñ³¹]")
# Bytes that cp1251 has for ¤¦§©¬®¶ and the like, within a word.
_NOT_CYRILLIC = re.compile(rb"[\xc0-\xff][\xa3\xa4\xa6\xa9\xac\xb1\xb6\xbc-\xbe][\xa1-\xff]")
# Nearly any Chinese passes for letters that Japanese and Korean themselves seldom use.
_SELDOM = {"cp932": re.compile("[\uff61-\uff9f]"), "cp949": re.compile("[\u4e00-\u9fff]")}


def code_page(sample: bytes) -> tuple[str, bool]:
    """The page of lines that are not UTF-8, and whether it is only a guess.

    A file of readings has a handful of letters among its digits, too few for a statistical
    detector, which is therefore asked last.
    """
    counts = {page: _count_words(sample, page) for page in _LAB_WORDS}
    if any(counts.values()):
        return max(counts, key=counts.__getitem__), False
    words = _WORD.findall(sample.decode("cp1251", "replace").replace("µ", " "))
    foreign = [(word, re.sub("[A-Za-z]", "", word)) for word in words if not word.isascii()]
    latin = sum(len(own) for word, own in foreign if len(word) > 1.4 * len(own))
    whole = [own for word, own in foreign if len(word) <= 1.4 * len(own)]
    # Letters that stand alone in Western text too: à, è, é, Ø, ø, × and the cube of m³.
    whole = [word for word in whole if word not in "а и й Ш ш Ч і І є".split()]  # noqa: SIM905
    letters = sum(map(len, whole))
    if letters > latin or (not latin and re.search(rb"(?<![A-Za-z])\xb9", sample)):
        spelt = sum(len(word) for word in whole if _CYRILLIC_WORD.fullmatch(word))
        if spelt >= 0.8 * letters and not _NOT_CYRILLIC.search(sample):
            return "cp1251", False
        return _rarer_page(sample), True
    western = sample.decode("cp1252", "replace")
    if _NOT_WESTERN.search(western):
        return "cp1250", False
    turkish = bool(_TURKISH.search(western)) and not _ACUTE.search(western)
    return "cp1254" if turkish else "cp1252", turkish


def _count_words(sample: bytes, page: str) -> int:
    text = sample.decode(page, "replace").lower()
    return sum(word in text for word in _LAB_WORDS[page].split())


def _rarer_page(sample: bytes) -> str:
    best = charset_normalizer.from_bytes(sample, cp_isolation=_RARER_PAGES).best()
    page = best.encoding if best else "cp1251"
    if page in _SELDOM and _SELDOM[page].search(sample.decode(page, "replace")):
        with suppress(UnicodeDecodeError):
            sample.decode("gb2312")
            return "gb18030"
    return page


@lru_cache(maxsize=256)
def rereadings(name: str) -> set[str]:
    """What a name may really be, if it was read in the wrong code page."""
    pages, found = {*_LAB_WORDS, *_RARER_PAGES, *_USUAL_PAGES}, set()
    for wrong in pages:
        for right in pages - {wrong}:
            with suppress(UnicodeError):
                found.add(split_label(tidy(name.encode(wrong).decode(right)))[0])
    return found


def blotted(name: str) -> set[str]:
    """A name as it looks if its code page is taken for UTF-8."""
    pages = [*_LAB_WORDS, *_USUAL_PAGES]
    return {name.encode(page, "replace").decode("utf-8", "replace") for page in pages}
