"""What a column can mean, and the headings that say so in English, Indonesian, Spanish and Portuguese."""

import re
from enum import StrEnum
from functools import cache, lru_cache

from scheduler.formats.spreadsheets.days import named_day
from scheduler.formats.spreadsheets.words import fold, one_slip, phrases, squeeze
from scheduler.language import gettext, gettext_noop
from scheduler.week import Weekday

LONGEST_HEADING = 120


class Meaning(StrEnum):
    IGNORED = "ignored"
    CODE = "code"
    SUBJECT = "subject"
    COURSE = "course"
    SECTION = "section"
    ONE_SECTION = "one_section"
    SECTION_COUNT = "section_count"
    CREDITS = "credits"
    CREDIT_PART = "credit_part"
    PATTERN = "pattern"
    JOINT = "joint"
    LECTURERS = "lecturers"
    SURNAME = "surname"
    LECTURER_CODE = "lecturer_code"
    POOL = "pool"
    EMAIL = "email"
    MIN_LOAD = "min_load"
    MAX_LOAD = "max_load"
    GROUPS = "groups"
    PARENT = "parent"
    PROGRAMME = "programme"
    SEMESTER = "semester"
    YEAR = "year"
    STREAM = "stream"
    SIZE = "size"
    ROOM = "room"
    BUILDING = "building"
    ROOM_TYPE = "room_type"
    SEATS = "seats"
    NEEDS_ROOM = "needs_room"
    TAGS = "tags"
    COURSE_TAGS = "course_tags"
    NAME = "name"
    STATUS = "status"
    DAY = "day"
    TIME = "time"
    START = "start"
    END = "end"
    PERIOD = "period"
    MONDAY = "monday"
    TUESDAY = "tuesday"
    WEDNESDAY = "wednesday"
    THURSDAY = "thursday"
    FRIDAY = "friday"
    SATURDAY = "saturday"
    SUNDAY = "sunday"

    @property
    def label(self) -> str:
        return WEEKDAYS[self].label if self in WEEKDAYS else gettext(_VOCABULARY[self][0])


WEEKDAYS = {Meaning[day.name]: day for day in Weekday}

_COURSE = """course, courses, subject, module, unit, mata kuliah, mk, matkul, makul, mata ajar, mata ajaran,
    mata pelajaran, materia, asignatura, unidad de aprendizaje, experiencia educativa, ramo, disciplina,
    discip, disc, componente curricular, componente, unidade curricular, uc, uea, cadeira, curso"""
_LECTURER = """lecturer, lecturers, teacher, teachers, instructor, instructors, faculty, faculty member,
    staff, professor, professors, tutor, taught by, dosen, pengajar, pengampu, pengasuh, pembina, guru,
    dosen pengampu, dosen pengajar, dosen pengasuh, dosen pembina, tim pengajar, tim dosen, team teaching,
    profesor, profesora, profesores, docente, docentes, maestro, catedratico, professora, professores,
    prof, ministrante, regente, tenaga pengajar, tenaga pendidik, instruktur, fasilitator, pengampuh"""
_ROOM = """room, rooms, classroom, venue, location, hall, ruang, ruangan, ruang kelas, ruang kuliah, tempat,
    lokal, salon, aula, sala, local, sala de aula, ambiente, lugar"""
_NAME = "name, full name, nama, nama lengkap, nombre, nombre completo, nome, nome completo"
_CODE = "code, id, kode, kd, clave, cve, codigo, cod, sigla"


def _paired(one: str, other: str) -> str:
    """Each word of one list with each of the other, in either order: "Kode MK" and "course code"."""
    links = ("", "s", "de", "del", "de la", "da", "do", "of", "of the")
    pairs = [(a, b) for a in one.split(",") for b in other.split(",")]
    return ",".join(f"{a}{link}{b},{b}{link}{a}" for a, b in pairs for link in links)


_VOCABULARY: dict[Meaning, tuple[str, str]] = {
    Meaning.IGNORED: (
        gettext_noop("Not used"),
        """no, nomor, nr, num, sl no, s no, sr no, keterangan, ket, catatan, notes, note, remarks,
        comments, observaciones, observacoes, obs, crn, nrc, class nbr, class number, timestamp, paraf,
        start date, end date, tanggal, date, fecha, data, tahun, tahun akademik,
        kurikulum, academic year, dosen pa, dosen wali, nama dosen pa, nama dosen wali""",
    ),
    Meaning.CODE: (
        gettext_noop("Course code"),
        f"""{_CODE}, kmk, course no, course number, course num, course nbr, catalog, catalog number,
        catalog nbr, crse, sandi, sandi mk""",
    ),
    Meaning.SUBJECT: (gettext_noop("Prefix of the course code"), "subj, prefix, course prefix, subject area"),
    Meaning.COURSE: (gettext_noop("Course name"), f"{_COURSE}, title, long title, denominacion, designacao"),
    Meaning.SECTION: (
        gettext_noop("Section"),
        """section, sections, sec, sect, class, class section, section no, section number, section code,
        class name, class code, kelas, kls, nama kelas, kode kelas, no kelas, kelas paralel, paralel, rombel,
        seksi, offering, kp, secc, seccion, grupo, gpo, paralelo, comision, turma, turmas, cod turma,
        codigo da turma, group, kelompok""",
    ),
    Meaning.ONE_SECTION: (gettext_noop("The section in this heading"), "one section"),
    Meaning.SECTION_COUNT: (
        gettext_noop("Number of sections"),
        """jumlah kelas, jml kelas, jml kls, jlh kelas, banyak kelas, jumlah kelas paralel, jumlah rombel,
        number of sections, no of sections, numero de grupos, numero de turmas""",
    ),
    Meaning.CREDITS: (
        gettext_noop("Credits"),
        """credits, credit, credit hours, credit hour, credit hrs, cr, cr hrs, crhr, cred, units, ects, sks,
        number of credits, total credits, jumlah sks, jml sks, total sks, bobot, bobot sks, sks mk, kredit,
        creditos, cred aula, creditos aula, uv""",
    ),
    Meaning.CREDIT_PART: (
        gettext_noop("Part of the credits"),
        """sks teori, sks praktik, sks praktek, sks praktikum, sks lapangan, sks t, sks p, sks tatap muka,
        theory credits, lab credits, lecture credits, creditos teoricos, creditos practicos,
        creditos praticos""",
    ),
    Meaning.PATTERN: (gettext_noop("Meetings"), "pattern, pola, pola pertemuan"),
    Meaning.JOINT: (gettext_noop("Taught with"), "digabung dengan"),
    Meaning.LECTURERS: (
        gettext_noop("Lecturers"),
        f"""{_LECTURER}, pj, pjmk, pj mk, penanggung jawab, penanggung jawab mk, anggota, anggota tim,
        dosen asisten, dosen dan asisten, module leader, module convenor, course leader""",
    ),
    Meaning.SURNAME: (gettext_noop("Lecturer's surname or degrees"), "surname, last name"),
    Meaning.LECTURER_CODE: (
        gettext_noop("Lecturer code"),
        "initials, inisial, inisial dosen, singkatan, nip, nidn, nik, siape, iniciales",
    ),
    Meaning.POOL: (gettext_noop("Pool"), "candidates, calon dosen"),
    Meaning.EMAIL: (gettext_noop("Email"), "mail, email address, surel, alamat email, correo, pos el"),
    Meaning.MIN_LOAD: (
        gettext_noop("Lowest load"),
        "min load, minimum load, min credits, min sks, sks min, beban minimum",
    ),
    Meaning.MAX_LOAD: (
        gettext_noop("Highest load"),
        """max load, maximum load, max credits, max sks, maks sks, sks maks, sks maksimal, beban maksimum,
        carga maxima""",
    ),
    Meaning.GROUPS: (
        gettext_noop("Student groups"),
        "student group, groups, cohort, cohorts, kelompok mahasiswa",
    ),
    Meaning.PARENT: (gettext_noop("Part of"), "parent, parent group, bagian dari"),
    Meaning.PROGRAMME: (
        gettext_noop("Programme"),
        """program, major, degree, prodi, program studi, nama prodi, progdi, jurusan, ps, carrera, programa,
        licenciatura, titulacion""",
    ),
    Meaning.SEMESTER: (
        gettext_noop("Semester"),
        "sem, smt, smtr, sms, semestre, periodo, ciclo, fase, nivel, cuatrimestre",
    ),
    Meaning.YEAR: (gettext_noop("Year"), "year of study, tingkat, ano"),
    Meaning.STREAM: (
        gettext_noop("Intake, shift or campus"),
        "angkatan, batch, intake, shift, turno, jornada, kampus, campus, sede",
    ),
    Meaning.SIZE: (
        gettext_noop("Students"),
        """size, class size, enrolled, enrolment, enrollment, enrl, pst, peserta, jumlah peserta, mahasiswa,
        mhs, jumlah mahasiswa, jml mhs, inscritos, alumnos, estudiantes, matriculados, alunos, total turma,
        strength, class strength""",
    ),
    Meaning.ROOM: (gettext_noop("Room"), f"{_ROOM}, room no, room number, no ruang, nomor ruang"),
    Meaning.BUILDING: (gettext_noop("Building"), "bldg, gedung, edificio, predio, bloco"),
    Meaning.ROOM_TYPE: (gettext_noop("Room type"), "type, kind, jenis, tipe, tipo"),
    Meaning.SEATS: (
        gettext_noop("Seats"),
        """capacity, cap, limit, kap, kapasitas, daya tampung, kuota, kursi, cupo, cupos, capacidad, aforo,
        capacidade, vagas, lugares, lotacao""",
    ),
    Meaning.NEEDS_ROOM: (gettext_noop("Needs a room"), "needs room, perlu ruang"),
    Meaning.TAGS: (gettext_noop("Tags"), "tag, label"),
    Meaning.COURSE_TAGS: (gettext_noop("Course tags"), "course tag, label mata kuliah"),
    Meaning.NAME: (gettext_noop("Name"), f"{_NAME}, first name, given name, nama depan"),
    Meaning.STATUS: (
        gettext_noop("Availability"),
        """status, available, preference, ketersediaan, kesediaan, bersedia, preferensi, disponibilidad,
        disponible, disponibilidade, disponivel, estado""",
    ),
    Meaning.DAY: (
        gettext_noop("Day"),
        "days, weekday, day of week, meeting days, hari, dia, dias, dia semana, dia da semana",
    ),
    Meaning.TIME: (
        gettext_noop("Time"),
        """times, hours, hour, schedule, timing, time slot, meeting time, jam, waktu, pukul, jadwal,
        jadwal kuliah, jam kuliah, hora, horas, horario, horarios""",
    ),
    Meaning.START: (
        gettext_noop("Start"),
        "from, begin, begins, starts, mulai, dari, awal, inicio, desde, h ini, hora ini, entrada, jam masuk",
    ),
    Meaning.END: (
        gettext_noop("End"),
        "to, until, ends, finish, selesai, sampai, akhir, fin, hasta, fim, termino, salida, h fim, keluar",
    ),
    Meaning.PERIOD: (gettext_noop("Period numbers"), "period, periods, slot, jam ke, sesi, bloque, tempo"),
}


@cache
def _exact() -> dict[str, Meaning]:
    compounds = {
        Meaning.CODE: _paired(_CODE, _COURSE),
        Meaning.COURSE: _paired("name, title, nama, nm, nombre, nome", _COURSE),
        Meaning.LECTURERS: _paired("name, nama, nm, nombre, nome", _LECTURER),
        Meaning.LECTURER_CODE: _paired("code, id, kode, kd, clave, codigo, cod", _LECTURER),
        Meaning.ROOM: _paired("name, nama, nm, nombre, nome, code, kode, kd, codigo", _ROOM),
        Meaning.ROOM_TYPE: _paired("type, jenis, tipe, tipo", _ROOM),
        Meaning.START: _paired(
            "time, jam, waktu, hora, horario", "start, begin, mulai, awal, inicio, inicial"
        ),
        Meaning.END: _paired(
            "time, jam, waktu, hora, horario", "end, selesai, akhir, fin, fim, final, termino"
        ),
    }
    exact = {phrase: one for one, text in compounds.items() for phrase in "".join(text.split()).split(",")}
    return exact | {phrase: one for one, words in _VOCABULARY.items() for phrase in phrases(",".join(words))}


_ANY_LECTURER = (
    "lecturers?|teachers?|instructors?|dosen|pengajar|pengampu|profess?or(es|a|s)?|docentes?|koordinator"
)
_ANY_COURSE = "courses?|mata ?kuliah|mk|matkul|materia|asignatura|disciplinas?|module|subject"
_ANY_CREDITS = "sks|credits?|creditos?|cred"
_NO_GIVEN_NAME = r"^(?!.*\b(first|given|nombres?|nome)\b)\w+"
# For longer headings. The first line decides whose patterns are all among the heading's words.
_CLUES = [
    (meaning, [rf"\b({pattern})\b" for pattern in patterns])
    for meaning, *patterns in (
        (Meaning.EMAIL, "e ?mail|correo|surel"),
        (Meaning.IGNORED, r"pr[ae] ?(syarat|r?requisit\w*)|hp|telp\w*|phone|wa|uts|uas|exam\w*|ujian|date"),
        (Meaning.IGNORED, "tanggal|fecha|ttd|tangan|jabatan|pangkat|golongan|sifat|beban|load|asisten|lama"),
        (Meaning.SURNAME, "last name|surname|family name|nama belakang|apellidos?|sobrenome", _NO_GIVEN_NAME),
        (Meaning.LECTURERS, "nama|name", _ANY_LECTURER),
        (Meaning.LECTURER_CODE, "nip|nidn|inisial|initials?"),
        (Meaning.IGNORED, f"jumlah|jml|status|number of|{_ANY_CREDITS}", _ANY_LECTURER),
        (Meaning.LECTURER_CODE, "kode|code|id|clave|codigo", _ANY_LECTURER),
        (Meaning.LECTURERS, _ANY_LECTURER),
        (Meaning.CREDIT_PART, _ANY_CREDITS, r"t|p|pr|l|k|teori\w*|pra[kc]?ti\w*|praktek|lapangan|theory|lab"),
        (Meaning.CREDITS, _ANY_CREDITS),
        (Meaning.SEATS, "kapasitas|capacity|capacidade?|seats|kursi|vagas|cupos?"),
        (Meaning.SIZE, "mahasiswa|mhs|peserta|students|enroll?ment|enrolled|alumnos|alunos|inscritos"),
        (Meaning.IGNORED, "jumlah|jml|total|number of|jenis|type|tipo|status|kelompok|carga|semanal(es)?"),
        (Meaning.SEMESTER, "semester|smt|semestre", _ANY_COURSE),
        (Meaning.COURSE, "nama|name|title|nombre|nome", _ANY_COURSE),
        (Meaning.CODE, "kode|code|clave|codigo|cod", _ANY_COURSE),
        (Meaning.COURSE, _ANY_COURSE),
        (Meaning.START, "mulai|start|inicio"),
        (Meaning.END, "selesai|end|fin|fim"),
        (Meaning.TIME, "jam|waktu|pukul|times?|hora|horario|jadwal"),
        (Meaning.DAY, "hari|days?|dias?"),
        (Meaning.ROOM, "ruang|ruangan|room|salon|sala"),
        (Meaning.SECTION, "kelas|kls|section|turma|seccion"),
        (Meaning.PROGRAMME, "prodi|program studi|jurusan"),
        (Meaning.NAME, "nama|nombres?"),
    )
]
_NUMBERED = re.compile(r" ?(\d+|\b(i{1,3}|iv|v|s|es|a|as))$")
_OFTEN_MISTYPED = phrases("""mata kuliah, nama mata kuliah, kode mata kuliah, kelas, ruangan, semester,
    pengampu, lecturer, instructor, section, credits, asignatura, disciplina""")
_SECTION_NAMED = r"(?:kelas|kls|class|section|turma|grupo) (\d?[a-z]\d?)"
_TOTALS = phrases("total, jumlah, jml, jlh, tot, sum")
_PARTS = phrases("""t, p, l, k, r, pr, pl, tm, teori, praktik, praktek, praktikum, lapangan, kuliah, responsi,
    theory, lecture, lab, practical, tutorial, teoria, practica, pratica""")
_ROLES = phrases("""1, 2, 3, 4, 5, i, ii, iii, iv, v, utama, anggota, ketua, koordinator, pendamping, pj,
    pjmk, penanggung jawab, titular, adjunto, auxiliar, main, lead, second""")


def exact_meaning(heading: str) -> Meaning | None:
    return _exact().get(squeeze(heading)) if 0 < len(heading) <= LONGEST_HEADING else None


@lru_cache(maxsize=4096)
def recognise(heading: str) -> Meaning | None:
    if not 0 < len(heading) <= LONGEST_HEADING:
        return None
    plain = fold(re.sub(r"\(.*?\)|\[.*?\]", " ", heading))
    if re.fullmatch(rf"(({_ANY_LECTURER}) )*{_SECTION_NAMED}", plain):
        return Meaning.ONE_SECTION
    for words in (heading, plain, _NUMBERED.sub("", plain)):
        if meaning := exact_meaning(words):
            return meaning
    # A form's grid of answers puts the day in brackets after the question.
    for words in (plain, *re.findall(r"\[(.*?)\]", heading)):
        if (day := named_day(words)) is not None:
            return Meaning[day.name]
    if len(plain.split()) > 6:
        return None
    meant = (exact_meaning(word) for word in _OFTEN_MISTYPED if one_slip(word, squeeze(plain)))
    clued = (meaning for meaning, clues in _CLUES if all(re.search(clue, plain) for clue in clues))
    return next(clued, None) or next(meant, None)


def section_in(heading: str) -> str:
    """The B of "Jadwal Kelas B"."""
    found = re.search(rf"\b{_SECTION_NAMED}(?![\w/.-])", heading, re.IGNORECASE)
    return found[1] if found else ""


def is_subheading(cell: str) -> bool:
    known = exact_meaning(cell) or named_day(cell) is not None or _is_letter(cell)
    known = known or recognise(cell) is Meaning.ONE_SECTION
    return bool(known) or squeeze(cell) in _TOTALS | _PARTS | _ROLES or bool(_numbered_heading(cell))


def _is_letter(cell: str) -> bool:
    return re.fullmatch(r"\d?[A-Ha-h]", cell) is not None


def _numbered_heading(cell: str) -> Meaning | None:
    return exact_meaning(_NUMBERED.sub("", fold(cell)))


def recognise_pair(above: str, below: str) -> Meaning | None:
    """The meaning of a heading in two rows, such as "SKS" over "T"."""
    if not above or not below or above == below:
        return recognise(above or below)
    if meaning := exact_meaning(f"{above} {below}"):
        return meaning
    upper, lower = recognise(above), recognise(below)
    if upper in (Meaning.SECTION, Meaning.LECTURERS) and (_is_letter(below) or lower is Meaning.ONE_SECTION):
        return Meaning.ONE_SECTION
    if upper is Meaning.CREDITS:
        return Meaning.CREDITS if squeeze(below) in _TOTALS or lower is upper else Meaning.CREDIT_PART
    if upper is Meaning.IGNORED and squeeze(above) not in ("no", "nomor"):
        return upper
    if upper is Meaning.LECTURERS and lower is Meaning.CODE:
        return Meaning.LECTURER_CODE
    if squeeze(above) in _TOTALS:
        return recognise(f"{above} {below}")
    if lower is Meaning.NAME or squeeze(below) in _ROLES:
        return upper or lower
    return lower or upper
