<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="{{title}}" tests="{{count}}" failures="{{failed}}" errors="{{errors}}" skipped="{{skipped}}">{{#parts}}
  <testsuite name="{{title}}" tests="{{count}}" failures="{{failed}}" errors="{{errors}}" skipped="{{skipped}}">
    <properties>
      <property name="score" value="{{score}}"/>
      <property name="max_score" value="{{max_score}}"/>
    </properties>{{#tests}}
    <testcase classname="{{part}}.{{suite}}" name="{{name}}"{{#file}} file="{{file}}"{{/file}}{{#seconds}} time="{{seconds}}"{{/seconds}}>{{#fail}}
      <failure type="{{rule}}" message="{{summary}}">{{explanation}}</failure>
    {{/fail}}{{#error}}
      <error type="grader" message="The grader failed; the submission is not at fault.">{{explanation}}</error>
    {{/error}}{{#skip}}
      <skipped message="{{summary}}"/>
    {{/skip}}</testcase>{{/tests}}
    <system-out>{{#warnings}}warning: {{.}}
{{/warnings}}{{#notes}}note ({{kind}}{{#place}}, {{place}}{{/place}}): {{message}}
{{/notes}}{{#score_notes}}{{.}}
{{/score_notes}}</system-out>
  </testsuite>{{/parts}}
</testsuites>
