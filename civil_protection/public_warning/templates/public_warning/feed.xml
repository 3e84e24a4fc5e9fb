{% load i18n %}<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <id>{{ site }}{% url 'public_warning:feed' %}</id>
  <title>{% translate "Current warnings" %}</title>
  <updated>{{ changed_at.isoformat }}</updated>
  <author><name>alertplan</name></author>
  <link rel="self" type="application/atom+xml" href="{{ site }}{% url 'public_warning:feed' %}"/>
  <link rel="alternate" type="text/html" href="{{ site }}{% url 'public_warning:public' %}"/>
{% for issue in issues %}{% with words=issue.blocks.0 %}  <entry xml:lang="{{ words.language }}">
    <id>urn:uuid:{{ issue.identifier }}</id>
    <title>{{ words.headline }}</title>
    <updated>{{ issue.sent_at.isoformat }}</updated>
    <author><name>{{ words.sender_name }}</name></author>
    <link rel="alternate" type="application/cap+xml" href="{{ site }}{{ issue.get_absolute_url }}"/>
    <summary>{{ issue.area_name }}: {{ words.description }}</summary>
  </entry>
{% endwith %}{% endfor %}</feed>
