<?xml version="1.0" encoding="UTF-8"?>
<song xmlns="http://openlyrics.info/namespace/2009/song" version="0.9">
  <properties>
    <titles><title>O Come, O Come, Emmanuel</title></titles>
    <authors><author type="translation">John Mason Neale</author></authors>
    <copyright>Public domain</copyright>
    <verseOrder>v1 c v2 c v3 c</verseOrder>
    <themes><theme>Advent</theme></themes>
  </properties>
  <lyrics>
    <verse name="v1">
      <lines>O come, O come, Emmanuel,<br/>And ransom captive Israel,<br/>That mourns in lonely exile here<br/>Until the Son of God appear.</lines>
    </verse>
    <verse name="c">
      <lines>Rejoice! Rejoice! Emmanuel<br/>Shall come to thee, O Israel.</lines>
    </verse>
    <verse name="v2">
      <lines>O come, thou Dayspring, come and cheer<br/>Our spirits by thine advent here;<br/>Disperse the gloomy clouds of night,<br/>And death’s dark shadows put to flight.</lines>
    </verse>
    <verse name="v3">
      <lines>O come, thou Key of David, come,<br/>And open wide our heavenly home;<br/>Make safe the way that leads on high,<br/>And close the path to misery.</lines>
    </verse>
  </lyrics>
</song>
