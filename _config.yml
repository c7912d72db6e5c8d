# Jupyter Book's settings. `shigen book` adds each edition's language, title and footer.
author: The Shigen contributors
copyright: "2026"
only_build_toc_files: true

execute:
  execute_notebooks: "off" # `shigen book` has just run them, once for both pages and decks

parse:
  myst_enable_extensions: [dollarmath]

html:
  favicon: _static/icon.svg

sphinx:
  config:
    # Jupyter Book's own list, less what we do not use. Its Thebe extension logs an error.
    extensions:
      - jupyter_book
      - myst_nb
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - sphinx.ext.viewcode
      - sphinx_book_theme
      - sphinx_comments
      - sphinx_copybutton
      - sphinx_external_toc
      - shigen._site.search
      - shigen._site.signatures
    myst_heading_anchors: 3
    mathjax_path: mathjax/tex-chtml.js
    mathjax3_config: { chtml: { mtextInheritFont: true } } # labels in equations match the text
    nb_ipywidgets_js: {} # the default fetches scripts from a CDN
    default_role: code
    autodoc_member_order: bysource
    autodoc_typehints: signature
    autodoc_preserve_defaults: true
    python_maximum_signature_line_length: 80
    add_module_names: false
    toc_object_entries_show_parents: hide
    napoleon_custom_sections: [[Attributes, params_style]] # one entry may name several
    napoleon_use_param: false
    napoleon_attr_annotations: false # the signature gives the types
    html_copy_source: false
    html_theme_options:
      navbar_persistent: [] # or the search bar is shown twice
      home_page_in_toc: true
      collapse_navbar: true # listing the API's pages beside every page takes a third of the time
      use_download_button: false
      use_fullscreen_button: false
      article_header_end: [edition-links.html, article-header-buttons.html]
