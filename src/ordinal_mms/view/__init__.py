"""What a result shows, as typed data: headings, sentences, tables and charts.

A result builds a `View` out of these parts, with its exact numbers still in them. The renderers in
`output` turn a view into text or HTML, and know nothing of the result.
"""
