<xml xmlns="http://www.w3.org/1999/xhtml" format="1">
<block type="program" x="0" y="0"><field name="ID">factorial</field><next>
<block type="main"><statement name="NAME">
<block type="variable_single"><field name="TYPE">int</field><value name="NAME">
<block type="variable_single_name_comma"><field name="VAR">n</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">product</field></block></value></block></value><next>
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">Factorial of? </field></block></value><next>
<block type="variable_read"><field name="VAR">n</field><next>
<block type="variable_single_set"><field name="VAR">product</field><value name="NAME">
<block type="math_number"><field name="NUM">1</field></block></value><next>
<block type="controls_whileUntil"><field name="MODE">WHILE</field><value name="BOOL">
<block type="logic_compare"><field name="OP">GT</field><value name="A">
<block type="variable_single_name"><field name="VAR">n</field></block></value><value name="B">
<block type="math_number"><field name="NUM">1</field></block></value></block></value><statement name="DO">
<block type="variable_single_set"><field name="VAR">product</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">MULTIPLY</field><value name="A">
<block type="variable_single_name"><field name="VAR">product</field></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">n</field></block></value></block></value><next>
<block type="variable_single_set"><field name="VAR">n</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">MINUS</field><value name="A">
<block type="variable_single_name"><field name="VAR">n</field></block></value><value name="B">
<block type="math_number"><field name="NUM">1</field></block></value></block></value></block></next></block></statement><next>
<block type="text_print"><value name="TEXT">
<block type="text_comma"><field name="TEXT">It is </field><value name="NAME">
<block type="variable_single_name_comma"><field name="VAR">product</field><value name="NAME">
<block type="text"><field name="TEXT">\n</field></block></value></block></value></block></value></block></next></block></next></block></next></block></next></block></next></block></statement></block></next></block>
</xml>
