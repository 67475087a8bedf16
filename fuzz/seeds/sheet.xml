<worksheet><dimension ref="A1:C2"/><sheetData>
<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" s="1"><v>45663</v></c><c r="C1" s="1"><v>45670</v></c></row>
<row r="2"><c r="A2" t="inlineStr"><is><t>milk</t></is></c><c r="B2"><v>0.1</v></c><c r="C2"><f>1+1</f><v>2</v></c></row>
</sheetData></worksheet>
