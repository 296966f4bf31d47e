# One configuration for both editions; `lehrmodul build` runs jupyter-book once for each.
# Text of the form "Deutsch | English" gives each edition its half, here and in _toc.yml.
title: "Gruppen vergleichen | Comparing groups"
author: "Das lehrmodul-Projekt | The lehrmodul project"
copyright: ""
logo: ""  # a PNG, JPEG or SVG file, by its path from here
only_build_toc_files: false

# Each address gives a button on chapters and sheets; see docs/publishing.md. These keys, the
# title and the logo give way to those of a course.toml.
launch_buttons:
  jupyterhub_url: ""  # such as https://hub.example.org; the hub needs nbgitpuller
  binderhub_url: ""  # such as https://mybinder.org
  colab_url: ""  # https://colab.research.google.com; the repository must be on GitHub
  notebook_interface: jupyterlab
# The public git repository to which you push the built site, and the site's folder in it.
repository:
  url: ""
  branch: gh-pages
  path_to_book: ""

execute:
  execute_notebooks: cache
  run_in_temp: true
  timeout: 600
  # A warning in a cell would be printed in the book.
  stderr_output: warn
  show_tb: true

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

bibtex_bibfiles: [references.bib]

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: book.tex

sphinx:
  config:
    # Stated in full: jupyter-book's own list has scripts that the book does not use.
    extensions:
      - jupyter_book
      - myst_nb
      - sphinx.ext.ifconfig
      - sphinx_book_theme
      - sphinx_comments
      - sphinx_copybutton
      - sphinx_design
      - sphinx_external_toc
      - sphinx_proof
      - sphinxcontrib.bibtex
      - lehrmodul.course.book.extension
      - lehrmodul.course.explorers
    html_css_files: [book.css, questions.css]
    html_js_files: [book.js]
    html_copy_source: false
    html_use_index: false
    html_domain_indices: false
    html_secnumber_suffix: " "
    html_context:
      default_mode: auto
      subtitle: "MANOVA, zweifaktorielle ANOVA und DISCO | MANOVA, two-way ANOVA and DISCO"
    html_theme_options:
      # Otherwise a second, hidden menu button takes the clicks meant for the phone menu.
      navbar_persistent: []
      home_page_in_toc: true
      search_as_you_type: true
      search_bar_text: "Im Buch suchen | Search the book"
      toc_title: "Auf dieser Seite | On this page"
      article_header_end: [header-buttons.html]
      footer_content_items: [licence.html]
      use_download_button: false
      use_fullscreen_button: false
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: a11y-high-contrast-dark
    math_numfig: true
    math_eqref_format: "({number})"
    numfig_format:
      figure: "Abbildung %s | Figure %s"
      table: "Tabelle %s | Table %s"
      section: "Abschnitt %s | Section %s"
    nb_code_prompt_show: "Code anzeigen | Show code"
    nb_code_prompt_hide: "Code verbergen | Hide code"
    nb_merge_streams: true
    bibtex_default_style: lehrmodul
    bibtex_reference_style: lehrmodul
    toc_object_entries: false
