<xml xmlns="http://www.w3.org/1999/xhtml" format="1">
<block type="program" x="0" y="0"><field name="ID">primes</field><next>
<block type="main"><statement name="NAME">
<block type="variable_single"><field name="TYPE">int</field><value name="NAME">
<block type="variable_single_name_comma"><field name="VAR">n</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">d</field></block></value></block></value><next>
<block type="variable_single"><field name="TYPE">bool</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">prime</field></block></value><next>
<block type="variable_single_set"><field name="VAR">n</field><value name="NAME">
<block type="math_number"><field name="NUM">2</field></block></value><next>
<block type="controls_whileUntil"><field name="MODE">WHILE</field><value name="BOOL">
<block type="logic_compare"><field name="OP">LT</field><value name="A">
<block type="variable_single_name"><field name="VAR">n</field></block></value><value name="B">
<block type="math_number"><field name="NUM">50</field></block></value></block></value><statement name="DO">
<block type="variable_single_set"><field name="VAR">prime</field><value name="NAME">
<block type="logic_boolean"><field name="BOOL">TRUE</field></block></value><next>
<block type="variable_single_set"><field name="VAR">d</field><value name="NAME">
<block type="math_number"><field name="NUM">2</field></block></value><next>
<block type="controls_whileUntil"><field name="MODE">WHILE</field><value name="BOOL">
<block type="logic_operation"><field name="OP">AND</field><value name="A">
<block type="variable_single_name"><field name="VAR">prime</field></block></value><value name="B">
<block type="logic_compare"><field name="OP">LTE</field><value name="A">
<block type="math_arithmetic"><field name="OP">MULTIPLY</field><value name="A">
<block type="variable_single_name"><field name="VAR">d</field></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">d</field></block></value></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">n</field></block></value></block></value></block></value><statement name="DO">
<block type="variable_single_set"><field name="VAR">prime</field><value name="NAME">
<block type="logic_compare"><field name="OP">NEQ</field><value name="A">
<block type="math_arithmetic"><field name="OP">MULTIPLY</field><value name="A">
<block type="math_arithmetic"><field name="OP">DIVIDE</field><value name="A">
<block type="variable_single_name"><field name="VAR">n</field></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">d</field></block></value></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">d</field></block></value></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">n</field></block></value></block></value><next>
<block type="variable_single_set"><field name="VAR">d</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">ADD</field><value name="A">
<block type="variable_single_name"><field name="VAR">d</field></block></value><value name="B">
<block type="math_number"><field name="NUM">1</field></block></value></block></value></block></next></block></statement><next>
<block type="controls_if"><value name="IF0">
<block type="variable_single_name"><field name="VAR">prime</field></block></value><statement name="DO0">
<block type="text_print"><value name="TEXT">
<block type="variable_single_name_comma"><field name="VAR">n</field><value name="NAME">
<block type="text"><field name="TEXT"> </field></block></value></block></value></block></statement><next>
<block type="variable_single_set"><field name="VAR">n</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">ADD</field><value name="A">
<block type="variable_single_name"><field name="VAR">n</field></block></value><value name="B">
<block type="math_number"><field name="NUM">1</field></block></value></block></value></block></next></block></next></block></next></block></next></block></statement><next>
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">\n</field></block></value></block></next></block></next></block></next></block></next></block></statement></block></next></block>
</xml>
