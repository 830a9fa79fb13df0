<xml xmlns="http://www.w3.org/1999/xhtml" format="1">
<block type="program" x="0" y="0"><field name="ID">sort</field><next>
<block type="variable_array_one"><field name="TYPE">int</field><field name="NAME">a</field><field name="VAR1">8</field><next>
<block type="function_statement_no_params"><field name="TYPE">void</field><field name="VAR">show</field><statement name="BLOCK">
<block type="variable_single"><field name="TYPE">int</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">i</field></block></value><next>
<block type="variable_single_set"><field name="VAR">i</field><value name="NAME">
<block type="math_number"><field name="NUM">0</field></block></value><next>
<block type="controls_whileUntil"><field name="MODE">WHILE</field><value name="BOOL">
<block type="logic_compare"><field name="OP">LT</field><value name="A">
<block type="variable_single_name"><field name="VAR">i</field></block></value><value name="B">
<block type="math_number"><field name="NUM">8</field></block></value></block></value><statement name="DO">
<block type="text_print"><value name="TEXT">
<block type="text_comma"><field name="TEXT"> </field><value name="NAME">
<block type="variable_array_one_get"><field name="VARNAME">a</field><field name="VAR1">i</field></block></value></block></value><next>
<block type="variable_single_set"><field name="VAR">i</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">ADD</field><value name="A">
<block type="variable_single_name"><field name="VAR">i</field></block></value><value name="B">
<block type="math_number"><field name="NUM">1</field></block></value></block></value></block></next></block></statement><next>
<block type="text_print"><value name="TEXT">
<block type="text"><field name="TEXT">\n</field></block></value><next>
<block type="return_void"></block></next></block></next></block></next></block></next></block></statement><next>
<block type="function_statement"><field name="TYPE">void</field><field name="VAR">sink</field><value name="NAME">
<block type="function_param"><field name="TYPE">int</field><field name="VAR">i</field></block></value><statement name="BLOCK">
<block type="variable_single"><field name="TYPE">int</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">held</field></block></value><next>
<block type="controls_whileUntil"><field name="MODE">WHILE</field><value name="BOOL">
<block type="logic_compare"><field name="OP">GT</field><value name="A">
<block type="variable_single_name"><field name="VAR">i</field></block></value><value name="B">
<block type="math_number"><field name="NUM">0</field></block></value></block></value><statement name="DO">
<block type="controls_if"><value name="IF0">
<block type="logic_compare"><field name="OP">LT</field><value name="A">
<block type="variable_array_one_get"><field name="VARNAME">a</field><field name="VAR1">i</field></block></value><value name="B">
<block type="variable_array_one_get"><field name="VARNAME">a</field><field name="VAR1">i - 1</field></block></value></block></value><statement name="DO0">
<block type="variable_single_set"><field name="VAR">held</field><value name="NAME">
<block type="variable_array_one_get"><field name="VARNAME">a</field><field name="VAR1">i</field></block></value><next>
<block type="variable_array_one_set"><field name="VARNAME">a</field><field name="VAR1">i</field><value name="NAME">
<block type="variable_array_one_get"><field name="VARNAME">a</field><field name="VAR1">i - 1</field></block></value><next>
<block type="variable_array_one_set"><field name="VARNAME">a</field><field name="VAR1">i - 1</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">held</field></block></value></block></next></block></next></block></statement><next>
<block type="variable_single_set"><field name="VAR">i</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">MINUS</field><value name="A">
<block type="variable_single_name"><field name="VAR">i</field></block></value><value name="B">
<block type="math_number"><field name="NUM">1</field></block></value></block></value></block></next></block></statement><next>
<block type="return_void"></block></next></block></next></block></statement><next>
<block type="main"><statement name="NAME">
<block type="variable_single"><field name="TYPE">int</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">i</field></block></value><next>
<block type="variable_single_set"><field name="VAR">i</field><value name="NAME">
<block type="math_number"><field name="NUM">0</field></block></value><next>
<block type="controls_whileUntil"><field name="MODE">WHILE</field><value name="BOOL">
<block type="logic_compare"><field name="OP">LT</field><value name="A">
<block type="variable_single_name"><field name="VAR">i</field></block></value><value name="B">
<block type="math_number"><field name="NUM">8</field></block></value></block></value><statement name="DO">
<block type="variable_array_one_set"><field name="VARNAME">a</field><field name="VAR1">i</field><value name="NAME">
<block type="math_random"><value name="A">
<block type="math_number"><field name="NUM">10</field></block></value><value name="B">
<block type="math_number"><field name="NUM">99</field></block></value></block></value><next>
<block type="variable_single_set"><field name="VAR">i</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">ADD</field><value name="A">
<block type="variable_single_name"><field name="VAR">i</field></block></value><value name="B">
<block type="math_number"><field name="NUM">1</field></block></value></block></value></block></next></block></statement><next>
<block type="function_call_ret_noparams"><field name="FUNC">show</field><next>
<block type="variable_single_set"><field name="VAR">i</field><value name="NAME">
<block type="math_number"><field name="NUM">1</field></block></value><next>
<block type="controls_whileUntil"><field name="MODE">WHILE</field><value name="BOOL">
<block type="logic_compare"><field name="OP">LT</field><value name="A">
<block type="variable_single_name"><field name="VAR">i</field></block></value><value name="B">
<block type="math_number"><field name="NUM">8</field></block></value></block></value><statement name="DO">
<block type="function_call_ret"><field name="FUNC">sink</field><value name="NAME">
<block type="variable_single_name"><field name="VAR">i</field></block></value><next>
<block type="variable_single_set"><field name="VAR">i</field><value name="NAME">
<block type="math_arithmetic"><field name="OP">ADD</field><value name="A">
<block type="variable_single_name"><field name="VAR">i</field></block></value><value name="B">
<block type="math_number"><field name="NUM">1</field></block></value></block></value></block></next></block></statement><next>
<block type="function_call_ret_noparams"><field name="FUNC">show</field></block></next></block></next></block></next></block></next></block></next></block></next></block></statement></block></next></block></next></block></next></block></next></block>
</xml>
