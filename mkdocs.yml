site_name: planum
site_description: The planar-graph toolkit for Python
strict: true
# Pages keep their place among the files, so that `<img src>` works as it does in plain Markdown.
use_directory_urls: false
docs_dir: build/manual  # docs/make_site.py fills it
extra_css: [site.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  variant: classic
  font: false  # or the pages would fetch fonts from another host
  palette: {primary: blue grey, accent: deep orange}
  icon: {logo: material/graph-outline}
  favicon: images/gallery-dual.svg
  features: [navigation.tabs, navigation.footer, navigation.top, search.highlight, toc.follow]

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true}

plugins:
  - search:
      separator: '[\s\-,:()\[\]=]+|\.(?!\d)'  # so that `layout` finds `planum.layout(g)`
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            allow_inspection: false  # the source is read, so nothing need be compiled
            extensions: [docs/site_docstrings.py]
            docstring_style: null
            filters: ["!^_"]
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_labels: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            show_symbol_type_heading: true
            line_length: 88

nav:
  - Start:
      - index.md
      - Install, speed and limits: overview.md
      - tutorial.md
      - migrating.md
  - Recipes:
      - recipes/circuit.md
      - recipes/city-blocks.md
      - recipes/stocks.md
      - recipes/mesh.md
      - recipes/census.md
      - recipes/fullerenes.md
      - recipes/bottleneck.md
      - recipes/spin-glass.md
      - recipes/dependencies.md
      - recipes/figure.md
      - recipes/lecture.md
  - Guide:
      - Graphs and proofs:
          - planarity.md
          - graphs.md
          - formats.md
          - diagram-files.md
          - results.md
          - generators.md
      - Without Python:
          - command-line.md
          - editor.md
      - Drawing:
          - drawing.md
          - layered.md
          - orthogonal.md
          - surfaces.md
          - gallery.md
      - Graphs that are not planar:
          - how-far.md
          - subgraphs.md
          - crossings.md
          - pins.md
      - Planar graphs:
          - maps.md
          - streets.md
          - partitions.md
          - cuts.md
          - matchings.md
          - structure.md
          - symmetry.md
      - More tools:
          - many-graphs.md
          - networkx.md
          - spanning-trees.md
          - orderings.md
  - Reference:
      - api.md
      - Get a graph in and out:
          - reference/graphs.md
          - reference/files.md
          - reference/generators.md
      - Test and prove:
          - reference/planarity.md
          - reference/proofs.md
          - reference/pins.md
          - reference/many-graphs.md
      - Draw:
          - reference/drawing.md
      - Make planar:
          - reference/subgraphs.md
          - reference/crossings.md
          - reference/surfaces.md
      - Use faces and maps:
          - reference/maps.md
          - reference/streets.md
          - reference/partitions.md
      - Find structure:
          - reference/structure.md
          - reference/symmetry.md
          - reference/orderings.md
      - Optimise and count:
          - reference/cuts.md
          - reference/matchings.md
          - reference/spanning-trees.md
  - Inside planum:
      - performance.md
      - Benchmarks:
          - benchmarks/index.md
          - benchmarks/certified.md
          - benchmarks/classic.md
          - benchmarks/own_data.md
          - benchmarks/files.md
          - benchmarks/drawing.md
          - benchmarks/layered.md
          - benchmarks/orthogonal.md
          - benchmarks/subgraphs.md
          - benchmarks/crossings.md
          - benchmarks/maps.md
          - benchmarks/coloring.md
          - benchmarks/streets.md
          - benchmarks/structure.md
          - benchmarks/spanning.md
          - benchmarks/editor.md
      - methods.md
      - papers.md
      - architecture.md
      - contributing.md
