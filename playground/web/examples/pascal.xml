<xml xmlns="http://www.w3.org/1999/xhtml" format="1">
<block type="program" x="0" y="0"><field name="ID">pascal</field><next>
<block type="main"><statement name="NAME">
<block type="variable_array_two"><field name="TYPE">int</field><field name="NAME">t</field><field name="VAR1">6</field><field name="VAR2">6</field><next>
<block type="variable_single"><field name="TYPE">int</field><value name="NAME">
<block type="variable_single_name_comma"><field name="VAR">row</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">k</field></block></value></block></value><next>
<block type="variable_single_set"><field name="VAR">row</field><value name="NAME">
<block type="math_number"><field name="NUM">0</field></block></value><next>
<block type="controls_whileUntil"><field name="MODE">WHILE</field><value name="BOOL">
<block type="logic_compare"><field name="OP">LT</field><value name="A">
<block type="variable_single_name"><field name="VAR">row</field></block></value><value name="B">
<block type="math_number"><field name="NUM">6</field></block></value></block></value><statement name="DO">
<block type="variable_single_set"><field name="VAR">k</field><value name="NAME">
<block type="math_number"><field name="NUM">0</field></block></value><next>
<block type="controls_whileUntil"><field name="MODE">WHILE</field><value name="BOOL">
<block type="logic_compare"><field name="OP">LTE</field><value name="A">
<block type="variable_single_name"><field name="VAR">k</field></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">row</field></block></value></block></value><statement name="DO">
<block type="controls_if"><mutation else="1"></mutation><value name="IF0">
<block type="logic_operation"><field name="OP">OR</field><value name="A">
<block type="logic_compare"><field name="OP">EQ</field><value name="A">
<block type="variable_single_name"><field name="VAR">k</field></block></value><value name="B">
<block type="math_number"><field name="NUM">0</field></block></value></block></value><value name="B">
<block type="logic_compare"><field name="OP">EQ</field><value name="A">
<block type="variable_single_name"><field name="VAR">k</field></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">row</field></block></value></block></value></block></value><statement name="DO0">
<block type="variable_array_two_set"><field name="VARNAME">t</field><field name="VAR1">row</field><field name="VAR2">k</field><value name="NAME">
<block type="math_number"><field name="NUM">1</field></block></value></block></statement><statement name="ELSE">
<block type="variable_array_two_set"><field name="VARNAME">t</field><field name="VAR1">row</field><field name="VAR2">k</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">ADD</field><value name="A">
<block type="variable_array_two_get"><field name="VARNAME">t</field><field name="VAR1">row - 1</field><field name="VAR2">k - 1</field></block></value><value name="B">
<block type="variable_array_two_get"><field name="VARNAME">t</field><field name="VAR1">row - 1</field><field name="VAR2">k</field></block></value></block></value></block></statement><next>
<block type="text_print"><value name="TEXT">
<block type="text_comma"><field name="TEXT"> </field><value name="NAME">
<block type="variable_array_two_get"><field name="VARNAME">t</field><field name="VAR1">row</field><field name="VAR2">k</field></block></value></block></value><next>
<block type="variable_single_set"><field name="VAR">k</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">ADD</field><value name="A">
<block type="variable_single_name"><field name="VAR">k</field></block></value><value name="B">
<block type="math_number"><field name="NUM">1</field></block></value></block></value></block></next></block></next></block></statement><next>
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">\n</field></block></value><next>
<block type="variable_single_set"><field name="VAR">row</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">ADD</field><value name="A">
<block type="variable_single_name"><field name="VAR">row</field></block></value><value name="B">
<block type="math_number"><field name="NUM">1</field></block></value></block></value></block></next></block></next></block></next></block></statement></block></next></block></next></block></next></block></statement></block></next></block>
</xml>
