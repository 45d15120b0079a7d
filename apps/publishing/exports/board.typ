// Draws the pages that pdf.py describes. Each grid takes the largest type at which it fits one page.
// Its rows are measured from their text, so nothing is clipped. A grid too full for any size becomes a list.
// A grid that goes by the clock is drawn to scale, unless that would take very small type.

#let data = json(bytes(sys.inputs.document))
#let sizes = (11pt, 10pt, 9pt, 8pt, 7pt, 6.5pt, 6pt, 5.5pt)
#let (full-width, full-height) = (277mm, 171mm)
#let (muted, faint, strong-line) = (rgb("#46505a"), 0.4pt + rgb("#d5dade"), 0.7pt + rgb("#7d8791"))
#let (gap, bar) = (0.8pt, 2pt)
#let hatching = tiling(size: (5pt, 5pt), line(start: (0%, 100%), end: (100%, 0%), stroke: 0.5pt + rgb("#aab2b9")))

#set document(title: data.title)
#set text(font: ("Noto Sans", "Noto Sans Arabic"), lang: data.language, fill: rgb("#182027"), size: 8pt)
#set par(leading: 0.5em, spacing: 0pt)
#set page(paper: "a4", flipped: true, margin: (x: 10mm, top: 10mm, bottom: 14mm), footer: {
  set text(fill: muted)
  grid(columns: (1fr, auto), column-gutter: 1em, data.imprint, context counter(page).display("1 / 1", both: true))
})

// A word that is wider than its box may break anywhere.
#let wrapped(words, width, size) = words.split(" ").map(word => {
  let letters = word.clusters()
  let too-wide = letters.len() * size > width and measure(text(size, weight: "bold", word)).width > width
  if too-wide { letters.join(sym.zws) } else { word }
}).join(" ")

#let card(box, width, size, sheet) = {
  let across = sheet.across
  let padding = size * 0.3
  let fit(words) = wrapped(words, width - 2 * gap - bar - 2 * padding, size)
  let parts = (text(weight: "bold", fit(box.section)),)
  if sheet.clock { parts.insert(0, box.hours) }
  if box.course != "" { parts.push(fit(box.course) + if across and box.details != "" { "\u{a0}·" }) }
  if box.details != "" { parts.push(text(fill: muted, fit(box.details))) }
  if box.height > 1 and not across and not sheet.clock { parts.push(text(fill: muted, box.hours)) }
  pad(left: bar + padding, right: padding, y: size * 0.4, text(size, parts.join(if across { " " } else { linebreak() })))
}

#let label(box, size, across) = {
  let words = text(size, weight: if box.role == "day" { "bold" } else { "regular" }, box.text.replace("–", "–" + sym.zws))
  pad(x: size * 0.3, y: size * 0.45, words)
}

// Where time runs across, a period that has classes of its own needs more width than an empty one.
#let column-widths(sheet, size) = {
  let labels = sheet.boxes.filter(box => box.x == 0)
  let first = calc.max(..labels.map(box => measure(label(box, size, sheet.across)).width)) + 3 * gap
  let shares = (1,) * (sheet.columns - 1)
  if sheet.clock and sheet.across {
    shares = sheet.shares
  } else if sheet.clock {
    let narrow = sheet.boxes.filter(box => box.role == "bell").map(box => box.x).dedup()
    let lane = (full-width - first * narrow.len()) / (sheet.columns - narrow.len())
    return range(sheet.columns).map(x => if x in narrow { first } else { lane })
  } else if sheet.across {
    for box in sheet.boxes.filter(box => box.role == "card") {
      for x in range(box.x, box.x + box.width) {
        shares.at(x - 1) = calc.max(shares.at(x - 1), if box.width == 1 { 2 } else { 1.3 })
      }
    }
  }
  (first, ..shares.map(share => (full-width - first) * share / shares.sum()))
}

#let fitted(sheet, size, full-height, to-scale) = {
  let shares = (1, ..if sheet.across { (1,) * (sheet.rows - 1) } else { sheet.shares })
  let widths = column-widths(sheet, size)
  let heights = (0pt,) * sheet.rows
  let bodies = ()
  for box in sheet.boxes {
    let width = widths.slice(box.x, count: box.width).sum()
    let body = if box.role == "card" { card(box, width, size, sheet) } else if box.text != "" { label(box, size, sheet.across) }
    bodies.push(body)
    if body == none { continue }
    if box.role == "bell" and width < size * 3.3 { return none }
    let share = (measure(body, width: width - 2 * gap).height + 2 * gap) / shares.slice(box.y, count: box.height).sum()
    if to-scale and box.y > 0 and share * sheet.shares.sum() > full-height - heights.first() { return none }
    for y in range(box.y, box.y + box.height) { heights.at(y) = calc.max(heights.at(y), share * shares.at(y)) }
    if heights.sum() > full-height { return none }
  }
  // What is left of the page goes to the shortest rows.
  let (room, left) = (full-height - heights.first(), shares.slice(1).sum())
  let rows = heights.zip(shares).slice(1)
  let rest = rows.sorted(key: ((height, share)) => height / share)
  while rest.len() > 1 and rest.last().first() / rest.last().last() * left > room {
    let (height, share) = rest.pop()
    room -= height
    left -= share
  }
  (widths: widths, heights: (heights.first(), ..rows.map(((height, share)) => calc.max(height, room * share / left))), bodies: bodies)
}

#let draw(sheet, fit) = {
  let days = sheet.boxes.filter(box => box.role == "day")
  grid(
    columns: fit.widths,
    rows: fit.heights,
    inset: gap,
    ..sheet.boxes.zip(fit.bodies).map(((box, body)) => grid.cell(
      x: box.x, y: box.y, colspan: box.width, rowspan: box.height,
      align: if sheet.across { horizon } else { top },
      stroke: if sheet.clock and box.at("ruled", default: false) { if sheet.across { (left: faint) } else { (top: faint) } } else { (:) },
      fill: if box.role == "closed" { hatching },
      if box.role == "card" {
        block(width: 100%, height: 100%, radius: 2pt, fill: rgb(box.fill), {
          place(top + left, rect(width: bar, height: 100%, fill: rgb(box.edge)))
          body
        })
      } else { body },
    )),
    ..if sheet.across {
      (if sheet.clock { (1, sheet.columns) } else { range(1, sheet.columns + 1) }).map(x => grid.vline(x: x, stroke: faint))
      (..days.map(day => day.y), sheet.rows).map(y => grid.hline(y: y, stroke: strong-line))
    } else {
      (if sheet.clock { (1, sheet.rows) } else { range(1, sheet.rows + 1) }).map(y => grid.hline(y: y, stroke: faint))
      (..days.map(day => day.x), sheet.columns).map(x => grid.vline(x: x, stroke: strong-line))
    },
  )
}

#let listed(sheet) = table(
  columns: (auto, auto, 45mm, 80mm, 1fr),
  stroke: (x: none, y: faint),
  table.header(..data.headings.map(strong)),
  ..sheet.list.map(one => (
    one.day, one.hours, strong(wrapped(one.section, 40mm, 8pt)), wrapped(one.course, 75mm, 8pt), wrapped(one.details, 90mm, 8pt),
  )).flatten(),
)

#let noted(words) = if words != "" { block(inset: (top: 2mm), spacing: 0pt, wrapped(words, full-width, 8pt)) }

#for sheet in data.pages {
  pagebreak(weak: true)
  context {
    let size = (20pt, 14pt, 10pt, 7pt).find(size => size == 7pt or measure(text(size, weight: "bold", sheet.title)).width <= full-width)
    let (title, term) = (heading(text(size, wrapped(sheet.title, full-width, size))), text(13pt, fill: muted, data.term))
    block(width: 100%, height: 11mm, spacing: 0pt, {
      title
      if measure(title).width + measure(term).width + 10mm < full-width { place(top + right, dy: 5pt, term) }
    })
    // A short note shares the grid's page, and a long one follows it.
    let note = noted(sheet.note)
    let taken = measure(note, width: full-width).height
    let fit = none
    let to-scale = if sheet.clock and not sheet.across { sizes.filter(size => size >= 7pt) } else { () }
    for (size, exactly) in to-scale.map(size => (size, true)) + sizes.map(size => (size, false)) {
      fit = fitted(sheet, size, full-height - if taken < 20mm { taken } else { 0pt }, exactly)
      if fit != none { break }
    }
    if fit == none { listed(sheet) } else { draw(sheet, fit) }
    note
  }
}
#context noted(data.note)
