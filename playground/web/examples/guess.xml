<xml xmlns="http://www.w3.org/1999/xhtml" format="1">
<block type="program" x="0" y="0"><field name="ID">guess</field><next>
<block type="main"><statement name="NAME">
<block type="variable_single"><field name="TYPE">int</field><value name="NAME">
<block type="variable_single_name_comma"><field name="VAR">secret</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">guess</field></block></value></block></value><next>
<block type="variable_single_set"><field name="VAR">secret</field><value name="NAME">
<block type="math_random"><value name="A">
<block type="math_number"><field name="NUM">1</field></block></value><value name="B">
<block type="math_number"><field name="NUM">20</field></block></value></block></value><next>
<block type="variable_single_set"><field name="VAR">guess</field><value name="NAME">
<block type="math_number"><field name="NUM">0</field></block></value><next>
<block type="controls_whileUntil"><field name="MODE">WHILE</field><value name="BOOL">
<block type="logic_compare"><field name="OP">NEQ</field><value name="A">
<block type="variable_single_name"><field name="VAR">guess</field></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">secret</field></block></value></block></value><statement name="DO">
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">Your guess, from 1 to 20? </field></block></value><next>
<block type="variable_read"><field name="VAR">guess</field><next>
<block type="controls_if"><mutation elseif="1" else="1"></mutation><value name="IF0">
<block type="logic_compare"><field name="OP">LT</field><value name="A">
<block type="variable_single_name"><field name="VAR">guess</field></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">secret</field></block></value></block></value><value name="IF1">
<block type="logic_compare"><field name="OP">GT</field><value name="A">
<block type="variable_single_name"><field name="VAR">guess</field></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">secret</field></block></value></block></value><statement name="DO0">
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">Higher.\n</field></block></value></block></statement><statement name="DO1">
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">Lower.\n</field></block></value></block></statement><statement name="ELSE">
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">That is it!\n</field></block></value></block></statement></block></next></block></next></block></statement></block></next></block></next></block></next></block></statement></block></next></block>
</xml>
