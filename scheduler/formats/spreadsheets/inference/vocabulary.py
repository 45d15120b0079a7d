"""The words that inferences go by, in English, Indonesian, Spanish and Portuguese."""

import re

from scheduler.formats.spreadsheets.words import fold, phrases

LAB = phrases("""lab, labs, laboratory, laboratorium, laboratorio, labkom, studio, estudio, atelier, workshop,
    bengkel, taller, oficina, gym, gor, lapangan, cancha, quadra, field, pool, kolam""")
BUILDING = phrases("building, bldg, gedung, gd, gkb, gku, edificio, predio, pabellon, campus, kampus")
ROOM = phrases("room, ruang, ruangan, sala, salon, aula")
UNSETTLED = phrases("disesuaikan, menyesuaikan, tentatif, various, any, varias, varios")
PRACTICAL = LAB | phrases("""practical, praktikum, praktik, praktek, prak, responsi, tutorial, practica,
    pratica, teori, theory, teoria, lecture""")
# Unlike "field" or "workshop", these mean work in a lab even in a course's title.
LAB_WORK = phrases("lab, laboratory, laboratorium, laboratorio, praktikum, sessional")
# As a whole cell, under a heading such as "Type".
LAB_KINDS = LAB_WORK | phrases("practical, praktik, praktek, practica, pratica")
ELECTIVE = phrases("""elective, optional, pilihan, pil, pl, peminatan, optativa, optativo, electiva, electivo,
    eletiva""")
SHIFT = phrases("""morning, afternoon, evening, night, weekend, pagi, siang, sore, malam, karyawan, manana,
    tarde, noche, matutino, vespertino, nocturno, nocturna, manha, noite, noturno""")
# Units that teach a whole university, and the codes of their courses.
GENERAL = phrases("mku, mkwu, mkwk, mkdu, mpk, tpb, upt, gened")


def words_of(text: str) -> list[str]:
    """Letters and digits apart: "Lab2" is "lab" and "2"."""
    return re.findall(r"[^\W\d]+|\d+", fold(text))


def mentions(text: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words_of(text))


def is_lab(room: str) -> bool:
    return any(word in LAB or word.startswith("lab") for word in words_of(room))


def is_building(room: str) -> bool:
    """ "Gedung B" is. With a number, it is taken for a room in it."""
    return mentions(room, BUILDING) and not mentions(room, ROOM) and not any(map(str.isdecimal, room))


def is_vague(room: str) -> bool:
    """It says what kind of place, and not which."""
    return mentions(room, UNSETTLED) or (is_lab(room) and LAB.issuperset(words_of(room)))


def is_elective(title: str) -> bool:
    """Marked so in brackets, or by its first or last word."""
    marks, words = re.findall(r"[(\[]([^()\[\]]*)", title), words_of(title)
    return any(mentions(mark, ELECTIVE) for mark in marks) or not ELECTIVE.isdisjoint(words[:1] + words[-1:])
