CLASHING = """
    JADWAL KULIAH SEMESTER GANJIL
    Hari  | Jam         | Kode  | Mata Kuliah | Kelas | SKS | Dosen                       | Ruang
    Senin | 07.30-09.10 | MA101 | Kalkulus    | A     | 2   | Dr. Ani Lestari, M.Si.      | R.101
          | 08.20-10.00 | MA102 | Logika      | A     | 2   | DR ANI LESTARI, MSI         | R.102
    Rabu  | 07.30-10.00 | MA201 | Aljabar     | A     | 3   | Budi Santoso dan Citra Dewi | r 101
    Kamis | 07.30-09.10 | MA202 | Geometri    | A     | 2   | Budi Santosa                | R.102
          |             |       | Jumlah      |       | 9
"""

# The teaching list after the example workbook, and a timetable with two shifts.
HEADER = "Kode | Mata Kuliah | Kelas | Smt | SKS | Peserta | Dosen\n"
NEXT = (
    HEADER
    + """TM1104 | Menggambar Teknik | A | 1 | 3 | 40 | Cakra Adinegara
    TM1104 | Menggambar Teknik     | C | 1 | 3 | 40 | Cakra Adinegara
    TM9106 | Pemrograman Komputer  | A | 3 | 3 | 30 | Elang Mahardika
    TM2201 | Dinamika              | A | 3 | 4 | 30 | Made Wirasuta
    TM2202 | Praktikum Material    | A | 3 | 2 | 30 | Gita Kusumaningrum
    TM3107 | Kewirausahaan         | A | 5 | 2 | 40 | Lukman Daeng Sitaba
    TM3107 | Kewirausahaan         | B | 5 | 2 | 35 | Lukman Daeng Sitaba
    TM4198 | Kerja Praktik         | A | 7 | 2 | 20 | Teguh Pranawa"""
)
SHIFTS = """
    Hari   | Jam         | Kode | Mata Kuliah | Kelas | Smt | SKS | Dosen | Ruang
    Senin  | 08.00-09.40 | M1   | Aljabar     | Pagi  | 1   | 2   | Ani   | Gedung B
    Senin  | 08.00-09.40 | M4   | Analisis    | Pagi  | 3   | 2   | Dewi  | Gedung B
    Selasa | 08.00-09.40 | M2   | Logika      | Pagi  | 1   | 2   | Budi  | R1
    Rabu   | 10.00-12.00 | M3   | Agama       | Pagi  | 1   | 3   | Citra | R1
    Senin  | 18.30-20.10 | M1   | Aljabar     | Malam | 1   | 2   | Ani   | R1
    Selasa | 18.30-20.10 | M2   | Logika      | Malam | 1   | 2   | Budi  | R1
    Rabu   | 18.30-20.30 | M3   | Agama       | Malam | 1   | 3   | Citra | R1
"""
