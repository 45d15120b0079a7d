"""People's names: which words are titles and degrees, where one name ends, and who is nobody."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from scheduler.formats.spreadsheets.words import REMEMBERED, fold, is_blank, phrases, squeeze

_TITLES = phrases("""prof, profa, professor, professora, profesor, profesora, dr, dra, drs, drg, drh, ir,
    ing, eng, apt, ns, hj, kh, mr, mrs, ms, miss, assoc, asst, assist, lic, mtro, mtra, arq, msc, mg,
    mgtr, esp, sr, sra, bapak, bpk, pak, ibu, bu, ust, ustadz, pdt, rer, nat, techn, phil, engr, phd,
    hc""")
_DOTTED_TITLES = phrases("h, me, pol, sc, med, agr, tech, em, ar")
_FIELDS = """t, e, h, s, p, m, a, si, sc, kom, pd, pdi, ag, sos, psi, ip, ikom, ak, akun, hum, ked, kes,
    kep, km, kg, kh, farm, pt, pi, hut, tp, st, ti, sn, ds, ars, par, ab, ap, eng, ed, cs, stat, mat, gz,
    or, fil, th, thi, hi, ei, sy, esy, keb, mt, msi, kn, ph, phil, acc, fin, com, tech, biomed, epid, il,
    li, ling, han, kel, mb, sm, it, ba, pa, is, im, arch, des, ec, econ, infotech, appsc, engsc, res, mgt,
    mpd, sa, ft, sis, pwk, up, ud, math"""
# The levels times the fields, and others, less those that are also names or words.
_DEGREES = (
    {f"{level}{field}" for level in ("s", "m", "b", "str", "mtr", "amd") for field in phrases(_FIELDS)}
    | phrases("""phd, dr, dea, dess, dphil, dsc, deng, edd, dba, llm, llb, jd, md, amd, ak, akt, apt, ns,
        lc, ca, cpa, cma, cfp, cfa, cisa, ipm, ipu, ipp, asean, aseaneng, eng, aer, iai,
        dietisien, psikolog, psi,
        dipl, ing, jr, sr, ii, iii, pe, rn, esq, mmr, hons, bkp, acpa, csrs, qia, pg, grad, cert,
        dip, se, drs, dra, ir, prof""")
) - phrases(
    "mars, sit, sim, sam, sap, ba, bis, mat, mor, sor, sag, med, bed, sis, mis, mes, bia, mia, mil, mei"
)
_DOTTED_DEGREE = re.compile(
    r"(?:[SMB]|Sp|SP|A\.?Md|Dipl|Ph)\.(?:[^\W\d]{1,4}[.-]?){1,4}(?:\(\w+\))?\.?", re.IGNORECASE
)

_NOBODY = re.compile(
    r"(t ?b ?[adc]|staff?|the staff|to be \w+|un ?assigned|vacant|none|nn|n n|x+|0|"
    r"new (hire|faculty)|adjunct|koordinator( \w+)?|"
    r"tim|team|team teaching|teaching team|dkk|et al|cs|mku|mkwu|mkwk|mkdu|tpb|dlb|asisten|belum( \w+)*|"
    r"menyusul|kosong|(tim|team) (dosen|pengajar|pengampu|teaching|prodi|mk\w{0,3}|tpb|lab\w*|asisten)( .*)?|"
    r"dosen (luar( biasa)?|lb|tamu|baru|pembimbing|mk\w{1,3}|tpb|prodi|tim|team|pengampu)|semua dosen|"
    r"(profess?or |docente )?(a|por|sin|sem|no|nao) (definir|designar|asignar|asignado|contratar|confirmar|"
    r"definido|docente|profess?or)( docente)?|pendiente|vacante|equipo( docente)?|equipe)( \d+)?"
)
_ROLE = re.compile(
    r"\s*[(\[]\s*(?:(?:koord|coord|pj|ketua|anggota|primary|lead|titular|respons|teori|prakt|tamu)[^()]*"
    r"|visiting|adjunct|part.time|dlb|lb"
    r"|[\d.,]+ ?(?:%|h|hrs?|jam|sks|x)?|[kptc*]|(?:nip|nidn)[^()]*|\S+@\S+)\s*[)\]]|\*+"
    r"|[\s,/-]*\b(?:nip|nidn|nik)\b[\s.:]*\d[\d .]*|[\s,]+(?:dkk|et al)\b\.?"
    r"|, ?(?:(?:assistant|associate|asst\.?|assoc\.?|senior|adjunct) )?"
    r"(?:professor|lecturer)(?= ?(?:[,;/\n]|$))",
    re.IGNORECASE,
)
_NUMBERING = re.compile(
    r"(?:^|(?<=[\s,;.]))(?:\(?\d\d?\)|\d\d?\.(?!\d))\s*(?=[^\W\d])|^[-•·] ?", re.MULTILINE
)
_STAFF_NUMBER = re.compile(r"^\d{4,} ?[-–:]? ?(?=[^\W\d]{2})|(?<=\D) [-–] \d{6,}$")
_MARKS = re.compile(r"[;|+\n]|&|(?<!\b[asdASD])/|/(?![lpoLPOaA]\b)")
_AND = re.compile(r",? (and|dan|und|e|y) ", re.IGNORECASE)
_INITIALS = re.compile(r"[^\W\d_]{1,4}\d{0,4}|\d+")


class Person(NamedTuple):
    words: tuple[str, ...]  # of the name itself, folded
    titles: frozenset[str]
    degrees: frozenset[str]  # with any remark in brackets, which may be all that tells two people apart

    @property
    def decorated(self) -> bool:
        return bool(self.titles or self.degrees)


@lru_cache(maxsize=REMEMBERED)
def is_nobody(name: str) -> bool:
    return is_blank(name) or _NOBODY.fullmatch(fold(name)) is not None


def may_be_team(name: str) -> bool:
    """ "Tim Kalkulus" is a team, and "Tim Jones" is not."""
    return bool(re.match(r"(tim|team|equipo|equipe) ", fold(name))) and not parse_person(name).decorated


def is_initials(name: str) -> bool:
    return _INITIALS.fullmatch(name) is not None and name == name.upper()


@lru_cache(maxsize=REMEMBERED)
def _degrees_in(text: str) -> Sequence[str] | None:
    """ "ST.MT" and "S.T. M.T." are both ["st", "mt"]. None if any of it is no degree."""
    pieces = fold(re.sub(r"\(\w+\)", "", text)).split()
    if not 0 < len(pieces) < 16:
        return None
    endings: dict[int, list[str]] = {len(pieces): []}
    for start in reversed(range(len(pieces))):
        for stop in range(min(start + 4, len(pieces)), start, -1):
            if (word := "".join(pieces[start:stop])) in _DEGREES and stop in endings:
                endings[start] = [word, *endings[stop]]
                break
    if 0 in endings:
        return endings[0]
    words = re.sub(r"(?<=\bSp\.) ", "", text).split()
    return list(map(squeeze, words)) if all(map(_DOTTED_DEGREE.fullmatch, words)) else None


def _is_suffix(piece: str, before: str) -> bool:
    """Whether what follows a comma still belongs to the name before it."""
    if _degrees_in(piece) is not None or re.fullmatch(r"([^\W\d]\. ?)+|\(.*\)", piece):
        return True
    letters = piece.replace(".", "")
    # A professional certificate, of which there are too many to list.
    certificate = letters.isalpha() and len(letters) < 6 and sum(map(str.isupper, letters)) > 1
    certificate &= not before.isupper() or (letters[:1] == "C" and len(letters) < 5)
    return certificate and bool(parse_person(before).degrees)


@lru_cache(maxsize=REMEMBERED)
def parse_person(name: str) -> Person:
    remarks = {squeeze(remark) for remark in re.findall(r"\(([^()]*)\)", name)} - _TITLES
    first, *pieces = (piece.strip() for piece in re.sub(r"\([^()]*\)", " ", name).split(","))
    titles: set[str] = set()
    while (title := re.match(r"([^\W\d]+)[.ªº]*[ -]*", first)) and title.end() < len(first):
        word = squeeze(title[1]).replace("drª", "dra")
        if word not in _TITLES and not (
            word in _DOTTED_TITLES and "." in title[0] and (titles or word == "h")
        ):
            break
        titles.add(word)
        first = first[title.end() :]
    words, degrees = first.split(), set(remarks)
    for at in range(max(len(words) - 10, 1), len(words)):
        tail = " ".join(words[at:])
        marked = "." in tail.rstrip(".") or (sum(map(str.isupper, words[at])) > 1 and not first.isupper())
        if marked and (found := _degrees_in(tail)):
            words, degrees = words[:at], degrees | set(found)
            break
    given = []
    for piece in filter(None, pieces):
        if found := _degrees_in(piece):
            degrees |= set(found)
        elif degrees:
            degrees.add(squeeze(piece))
        else:
            given.append(piece)  # the surname came first
    return Person(tuple(fold(" ".join([*given, *words])).split()), frozenset(titles), frozenset(degrees))


def _only_titles(text: str) -> bool:
    return "." in text and set(fold(text).split()) <= _TITLES | _DOTTED_TITLES


@lru_cache(maxsize=REMEMBERED)
def split_team(cell: str) -> Sequence[Sequence[str]]:
    """The names in a cell. Those in an inner list were parted only by commas, so may be "Surname, Name"."""
    text = _ROLE.sub("", cell)
    if len(_NUMBERING.findall(text)) > 1:  # then a line without a number goes on with the name above
        text = _NUMBERING.sub("\0", text).replace("\n", " ")
    text = _NUMBERING.sub("", text).replace("\0", ";")
    text = re.sub(r"\([^()]*\)", lambda remark: _MARKS.sub(" ", remark[0]).replace(",", " "), text)
    chunks: list[str] = []
    for part in filter(None, (part.strip(" ,-–") for part in _MARKS.split(text))):
        wrapped = "\n" in cell and chunks and not is_initials(chunks[-1])
        if wrapped and (
            _only_titles(chunks[-1]) or (_degrees_in(part.split(",")[0]) and not _only_titles(part))
        ):
            chunks[-1] += (" " if _only_titles(chunks[-1]) else ", ") + part
        else:
            chunks.append(part)
    teams = []
    for chunk in chunks:
        parts = [_split_commas(part) for part in _split_and(chunk)]
        # In "A, B and C" the comma is surely between people.
        listed = len(parts) > 1 and len(parts[-1]) == 1
        teams += [[name] for part in parts for name in part] if listed else parts
    return [team for team in teams if team]


def _split_and(text: str) -> Iterator[str]:
    start = 0
    for joint in _AND.finditer(text):
        left, right = text[start : joint.start()], re.split(_AND, text[joint.end() :])[0]
        if _only_titles(left) or (joint[1] == "Dan" and joint[0][0] == ","):
            continue
        if len(joint[1]) == 1 and " - " in left and " - " not in right:
            continue  # the second of two surnames goes on
        if len(joint[1]) == 1 or joint[1] == "Dan":
            # "Maria Costa e Silva", "Ortega y Gasset" and "JOHN E SMITH" are each one person.
            before, after = (
                len(parse_person(side).words) for side in (left.split(",")[-1], right.split(",")[0])
            )
            if (after < 2 and (before > 1 or not joint[1].islower())) or (
                before == 1 and not joint[1].islower()
            ):
                continue
        yield left
        start = joint.end()
    yield text[start:]


def _split_commas(text: str) -> list[str]:
    pieces = [piece for piece in text.split(",") if piece.strip()]
    if all(is_initials(piece.strip()) for piece in pieces) and len(pieces[0].strip()) < 4:
        return [piece.strip() for piece in pieces]
    names: list[str] = []
    for piece in pieces:
        if names and _only_titles(names[-1]):
            names[-1] += f" {piece.strip()}"
        elif names and _is_suffix(piece.strip(), names[-1]):
            names[-1] += f",{piece.rstrip()}"
        elif names and (run_on := _after_degree(piece.strip())):
            names[-1] += f", {run_on[0]}"
            names.append(run_on[1])
        else:
            names.append(piece.strip())
    return [_STAFF_NUMBER.sub("", name) for name in names]


def _after_degree(piece: str) -> tuple[str, str] | None:
    """ "M.T. Dr. Ani" and "M.T. - Ani" end one name and begin the next."""
    first, _, rest = piece.partition(" ")
    dotted = "." in first.rstrip(".") or rest[:2] in ("- ", "– ")
    if dotted and rest and not _only_titles(first) and first[0] in "SMPsmp" and _degrees_in(first):
        return first, rest.lstrip("-– ")
    return None
