"""The report's style sheet. It is Python, so that an edit to it counts as a change of the code."""

STYLE = """
body { font: 17px/1.5 Georgia, "Times New Roman", serif; max-width: 52rem; margin: 2rem auto;
       padding: 0 1rem; color: #1c1c1c; background: #fff; overflow-wrap: break-word; }
h1 { font-size: 1.9rem; line-height: 1.2; margin-bottom: .3rem; }
h2 { font-size: 1.4rem; margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
a { color: #1b4f8f; }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1.2rem; }
code { font-size: .85em; }
blockquote { margin: 1rem 0; padding-left: 1rem; border-left: 3px solid #ccc; }
.formula { display: flex; flex-wrap: wrap; justify-content: center; align-items: baseline;
           gap: .6rem .2rem; margin: 1rem 0; }
table { border-collapse: collapse; width: 100%; margin: 1.5rem 0; border-bottom: 1px solid #444; }
caption, figcaption { font-size: 15px; text-align: left; margin: .5rem 0; }
th, td { font: 14px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums;
         padding: .2rem .5rem; text-align: left; vertical-align: top; }
th { font-weight: 600; vertical-align: bottom; border-top: 1px solid #444; border-bottom: 1px solid #444; }
.stacked td:not(.wide) { white-space: nowrap; }
.wide, td code, .breakable { overflow-wrap: anywhere; }
tbody tr:nth-child(even) { background: #f4f5f7; }
summary { cursor: pointer; color: #1b4f8f; }
figure { margin: 2rem 0; text-align: center; }
img { max-width: 100%; }
tr, figure { break-inside: avoid; }
@media (max-width: 44rem) {
  body { font-size: 16px; }
  th, td { font-size: 13px; padding: .2rem .25rem; }
  .stacked, .stacked caption, .stacked thead, .stacked tbody { display: block; }
  .stacked thead { border-top: 1px solid #444; border-bottom: 1px solid #444; }
  .stacked tr { display: flex; flex-wrap: wrap; }
  .stacked tr::after { content: ""; order: 1; flex-basis: 100%; }
  .stacked tr > * { flex: 1 1 0; min-width: 0; border: 0; }
  .stacked tr > :first-child { flex: 0 0 2rem; }
  .stacked tr > .wide { order: 2; padding-left: 2.75rem; }
  .stacked tr > :last-child { order: 3; flex: none; }
}
"""
