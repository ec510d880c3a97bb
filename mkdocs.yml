site_name: torusqmc
site_description: Provably optimal quasi-Monte Carlo point sets on the torus
strict: true
use_directory_urls: false  # so that the site opens from a folder, with no server
exclude_docs: /tools/
hooks: [docs/tools/formulas.py]
extra_css: [manual.css]

theme:
  name: material
  font: false  # the site loads nothing from elsewhere
  features: [navigation.sections, navigation.footer, content.code.copy]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: numpy
            docstring_section_style: list
            heading_level: 3
            separate_signature: true
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            members: false

markdown_extensions:
  - tables
  - toc: {permalink: true}
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex: {generic: true, inline_syntax: [dollar], block_syntax: [dollar]}

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Overview: index.md
  - Tutorials:
      - tutorials/reproduce.md
      - tutorials/integrate.md
      - tutorials/score.md
      - tutorials/plan.md
  - How to:
      - how-to/choose-a-space.md
      - how-to/cluster.md
      - how-to/module.md
      - how-to/check-a-certificate.md
      - how-to/cite.md
  - Reference:
      - reference/library.md
      - reference/command.md
      - reference/config.md
      - reference/outputs.md
      - reference/point-files.md
      - reference/results.md
      - reference/performance.md
  - Specification:
      - specification/index.md
      - specification/formats.md
      - specification/checks.md
  - Theory:
      - theory/index.md
      - theory/lemmas.md
      - theory/plane.md
      - theory/wide.md
      - theory/intervals.md
      - theory/cube.md
      - theory/fibonacci.md
      - theory/best-known.md
      - theory/designs.md
      - theory/latin.md
      - theory/lattices.md
      - theory/coq.md
      - theory/errata.md
      - theory/counting.md
  - contributing.md
