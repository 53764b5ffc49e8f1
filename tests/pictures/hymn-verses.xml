<song xmlns="http://openlyrics.info/namespace/2009/song" version="0.9">
<properties><titles><title>Doxology</title></titles><authors><author type="words">Thomas Ken</author></authors><verseOrder>v1 c v2 c</verseOrder></properties>
<lyrics>
<verse name="v1"><lines>Praise God, from whom<br/>all blessings flow</lines></verse>
<verse name="c"><lines>Amen, amen</lines></verse>
<verse name="v2"><lines>Praise him, all creatures<br/>here below</lines></verse>
</lyrics>
</song>
