<xml xmlns="http://www.w3.org/1999/xhtml" format="1">
<block type="program" x="0" y="0"><field name="ID">gcd</field><next>
<block type="function_statement"><field name="TYPE">int</field><field name="VAR">gcd</field><value name="NAME">
<block type="function_param_coma"><field name="TYPE">int</field><field name="VAR">a</field><value name="NAME">
<block type="function_param"><field name="TYPE">int</field><field name="VAR">b</field></block></value></block></value><statement name="BLOCK">
<block type="controls_if"><value name="IF0">
<block type="logic_compare"><field name="OP">NEQ</field><value name="A">
<block type="variable_single_name"><field name="VAR">b</field></block></value><value name="B">
<block type="math_number"><field name="NUM">0</field></block></value></block></value><statement name="DO0">
<block type="variable_single"><field name="TYPE">int</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">rest</field></block></value><next>
<block type="variable_single_set"><field name="VAR">rest</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">MINUS</field><value name="A">
<block type="variable_single_name"><field name="VAR">a</field></block></value><value name="B">
<block type="math_arithmetic"><field name="OP">MULTIPLY</field><value name="A">
<block type="math_arithmetic"><field name="OP">DIVIDE</field><value name="A">
<block type="variable_single_name"><field name="VAR">a</field></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">b</field></block></value></block></value><value name="B">
<block type="variable_single_name"><field name="VAR">b</field></block></value></block></value></block></value><next>
<block type="variable_single_set"><field name="VAR">a</field><value name="NAME">
<block type="function_call"><field name="FNAME">gcd</field><value name="NAME">
<block type="variable_single_name_comma"><field name="VAR">b</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">rest</field></block></value></block></value></block></value></block></next></block></next></block></statement><next>
<block type="return"><value name="NAME">
<block type="variable_single_name"><field name="VAR">a</field></block></value></block></next></block></statement><next>
<block type="main"><statement name="NAME">
<block type="variable_single"><field name="TYPE">int</field><value name="NAME">
<block type="variable_single_name_comma"><field name="VAR">x</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">y</field></block></value></block></value><next>
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">First number? </field></block></value><next>
<block type="variable_read"><field name="VAR">x</field><next>
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">Second number? </field></block></value><next>
<block type="variable_read"><field name="VAR">y</field><next>
<block type="text_print"><value name="TEXT">
<block type="text_comma"><field name="TEXT">Their greatest common divisor is </field><value name="NAME">
<block type="function_call"><field name="FNAME">gcd</field><value name="NAME">
<block type="variable_single_name_comma"><field name="VAR">x</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">y</field></block></value></block></value></block></value></block></value><next>
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">\n</field></block></value></block></next></block></next></block></next></block></next></block></next></block></next></block></statement></block></next></block></next></block>
</xml>
