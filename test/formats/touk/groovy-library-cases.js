// Closure bodies, and the text that Debian's Groovy 2.4 gives for each, on Java 17 in UTC and with the request XML.
import { table } from './groovy-cases.js';

export const CALLS = table(String.raw`
def twice = { it * 2 }; twice 4 ⇒ 8
def add = { a, b -> a + b }; def n = add 1, 2; n ⇒ 3
def l = []; l.add 'a'; l.add 0, 'b'; l.join '-' ⇒ b-a
def f = { m, x -> "$m.a$x" }; f a: 1, 2 ⇒ 12
def f = { n, c -> c(n) }; f 2, { it + 1 } ⇒ 3
def s = 'a-b'.replace '-', '+' concat '!'; s ⇒ a+b!
def m = [:]; m.n = Math.max 1, 2; m.n ⇒ 2
'abc'.with { toUpperCase() + size() + it } ⇒ ABC3abc
[a: 1].with { b = a + 1; c = 3; delegate }.toString() ⇒ [a:1, b:2, c:3]
def a = 5; [a: 1, b: 2].with { a + b } ⇒ 7
'ab'.with { [1, 2].with { size() + toUpperCase() } } ⇒ 2AB
req.xml.total.with { "$net/#{count.text()} #{name()}" } ⇒ 10.50/3 total
req.with { xml.name() } ⇒ order
new StringBuilder().with { sb -> ['a', 'b'].each { append it }; sb.toString() } ⇒ ab
def c = { toUpperCase() }; c.delegate = 'x'; c() ⇒ X
`);

export const EXCEPTIONS = table(String.raw`
try { 'x'.toInteger() } catch (NumberFormatException e) { e.message } ⇒ For input string: "x"
try { 1 / 0 } catch (IllegalStateException | ArithmeticException e) { "$e" } ⇒ java.lang.ArithmeticException: Division by zero
try { req.json.a } catch (e) { e.toString() } ⇒ java.lang.NullPointerException: Cannot get property 'a' on null object
try { req.json.size() } catch (NullPointerException e) { e.message } ⇒ Cannot invoke method size() on null object
try { 'a'.substring(3) } catch (IndexOutOfBoundsException e) { 'short' } ⇒ short
try { throw new IllegalArgumentException('no') } catch (RuntimeException e) { [e.message, e instanceof IllegalArgumentException, e.cause] } ⇒ [no, true, null]
try { try { throw new Exception('in') } catch (RuntimeException e) { 'wrong' } } catch (Exception e) { e.getMessage() } ⇒ in
try { try { 'x' as int } catch (e) { throw new RuntimeException('outer', e) } } catch (e) { "$e.message $e.cause" } ⇒ outer java.lang.NumberFormatException: For input string: "x"
try { try { assert 1 > 2 } catch (e) { 'exception' } } catch (AssertionError e) { 'error' } ⇒ error
def s = ''; for (i in 1..3) { try { if (i == 2) continue; s += i } finally { s += '.' } }; s ⇒ 1..3.
try { 'a' } finally { 'b' } ⇒ a
try { new groovy.json.JsonSlurper().parseText('{"a":') .a } catch (groovy.json.JsonException e) { 'bad' } ⇒ bad
try { throw new RuntimeException() } catch (Throwable t) { [t.message, t] } ⇒ [null, java.lang.RuntimeException]
try { null + 1 } catch (NullPointerException e) { 'null' } ⇒ null
try { [].first() } catch (NoSuchElementException e) { 'none' } ⇒ none
`);
