<?xml version="1.0" encoding="UTF-8"?>
<shelf>
  <book id='tides'>
    <title>A Field Guide to Tides</title>
    <year>2019</year>
  </book>
  <book id='moss'>
    <title>Moss &amp; Lichen</title>
    <year>2022</year>
  </book>
</shelf>
