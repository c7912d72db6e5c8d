// While `shigen book` serves the site, it sends templates/run.js in place of this empty script.
