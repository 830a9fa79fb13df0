<xml xmlns="http://www.w3.org/1999/xhtml" format="1">
<block type="program" x="10" y="20"><field name="ID">sample</field><next>
<block type="function_statement_no_params"><field name="TYPE">float</field><field name="VAR">one</field><statement name="BLOCK">
<block type="return"><value name="NAME"><shadow type="variable_single_name"><field name="VAR">x</field></shadow>
<block type="math_number"><field name="NUM">1.0</field></block></value></block></statement><next>
<block type="main"><statement name="NAME">
<block type="variable_read" disabled="true"><field name="VAR">unused</field><next>
<block type="controls_if"><mutation elseif="1" else="1"></mutation><comment pinned="false" h="80" w="160">Three ways</comment><value name="IF0">
<block type="logic_boolean"><field name="BOOL">FALSE</field></block></value><statement name="DO0">
<block type="text_print"><value name="TEXT">
<block type="var_char"><field name="TEXT">'</field></block></value></block></statement><value name="IF1">
<block type="logic_compare"><field name="OP">GTE</field><value name="A">
<block type="function_call_noparams"><field name="FNAME">one</field></block></value><value name="B"><shadow type="math_number"><field name="NUM">9007199254740993</field></shadow></value></block></value><statement name="ELSE">
<block type="text_print"><value name="TEXT">
<block type="text_comma"><field name="TEXT">  </field><value name="NAME">
<block type="text"><field name="TEXT">&lt;block&gt; &amp; ñ $TEXT\n</field></block></value></block></value></block></statement></block></next></block></statement></block></next></block></next></block>
</xml>
