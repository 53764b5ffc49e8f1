<!-- set arrange.lang=de,en -->
<song xmlns="http://openlyrics.info/namespace/2009/song" version="0.9">
<properties><titles><title>Stille Nacht</title></titles></properties>
<lyrics>
<verse name="v1" lang="de"><lines>Stille Nacht,<br/>heilige Nacht</lines></verse>
<verse name="v1" lang="en"><lines>Silent night,<br/>holy night</lines></verse>
</lyrics>
</song>
