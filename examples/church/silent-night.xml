<?xml version="1.0" encoding="UTF-8"?>
<song xmlns="http://openlyrics.info/namespace/2009/song" version="0.9" xml:lang="en">
  <properties>
    <titles>
      <title lang="en">Silent Night</title>
      <title lang="de" original="true">Stille Nacht</title>
    </titles>
    <authors>
      <author type="words">Joseph Mohr</author>
      <author type="music">Franz Gruber</author>
      <author type="translation" lang="en">John F. Young</author>
    </authors>
    <copyright>Public domain</copyright>
    <key>A</key>
    <themes><theme>Christmas</theme></themes>
  </properties>
  <lyrics>
    <verse name="v1" lang="en">
      <lines>
        <chord root="A"/>Silent night, holy night,<br/>
        <chord root="E" structure="dom7"/>All is calm, <chord root="A"/>all is bright<br/>
        <chord root="D"/>Round yon virgin <chord root="A"/>mother and child.<br/>
        <chord root="D"/>Holy infant so <chord root="A"/>tender and mild,<br/>
        <chord root="E" structure="dom7"/>Sleep in heavenly <chord root="F#" structure="min"/>peace,<br/>
        <chord root="A" bass="E"/>Sleep in <chord root="E" structure="dom7"/>heavenly <chord root="A"/>peace.
      </lines>
    </verse>
    <verse name="v1" lang="de">
      <lines>
        Stille Nacht, heilige Nacht!<br/>
        Alles schläft, einsam wacht<br/>
        nur das traute hochheilige Paar.<br/>
        Holder Knabe im lockigen Haar,<br/>
        schlaf in himmlischer Ruh,<br/>
        schlaf in himmlischer Ruh.
      </lines>
    </verse>
    <verse name="v2" lang="en">
      <lines>
        Silent night, holy night,<br/>
        Shepherds quake at the sight;<br/>
        Glories stream from heaven afar,<br/>
        Heavenly hosts sing Alleluia!<br/>
        Christ the Saviour is born,<br/>
        Christ the Saviour is born.
      </lines>
    </verse>
    <verse name="v2" lang="de">
      <lines>
        Stille Nacht, heilige Nacht!<br/>
        Hirten erst kundgemacht,<br/>
        durch der Engel Halleluja<br/>
        tönt es laut von fern und nah:<br/>
        Christ, der Retter, ist da,<br/>
        Christ, der Retter, ist da.
      </lines>
    </verse>
  </lyrics>
</song>
