"""Each language's catalogue and formats.

Django would write 433.2 as 433,2 in every template, and so break coordinates, SVG and inputs. Each
formats.py keeps the point, which the forms and notices have too.
"""
