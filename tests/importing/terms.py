CLASHING = """
    JADWAL KULIAH SEMESTER GANJIL
    Hari  | Jam         | Kode  | Mata Kuliah | Kelas | SKS | Dosen                       | Ruang
    Senin | 07.30-09.10 | MA101 | Kalkulus    | A     | 2   | Dr. Ani Lestari, M.Si.      | R.101
          | 08.20-10.00 | MA102 | Logika      | A     | 2   | DR ANI LESTARI, MSI         | R.102
    Rabu  | 07.30-10.00 | MA201 | Aljabar     | A     | 3   | Budi Santoso dan Citra Dewi | r 101
    Kamis | 07.30-09.10 | MA202 | Geometri    | A     | 2   | Budi Santosa                | R.102
          |             |       | Jumlah      |       | 9
"""
