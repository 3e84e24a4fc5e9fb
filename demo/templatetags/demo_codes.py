from django import template

from demo.second_factor import next_code

register = template.Library()
register.simple_tag(next_code)
