-- One script to a line, with ⏎ for a line break. The differential test runs each
-- on setlab and on a real server, with ARGV = {"3", "text"}, and compares the replies.

-- redis.call, and names that hide it
local redis = {call = function() return 'mine' end} return redis.call('ping')
return (function(redis) return redis.call('ping') end)({call = string.upper})
for _, redis in ipairs({{call = string.len}}) do return redis.call('ping') end
local n repeat local redis = {call = function() n = 1 end} until redis.call('ping') or true return n
local t = {redis = {call = string.upper}} return {t.redis.call('ping'), redis.call('ping')}
return {redis.call('ping'), redis.call == _G.redis.call, (pcall(function() redis.call = nil end)), redis.call('ping')}
local function f() return 1 end⏎return redis.call('nosuch',⏎1,⏎2)

-- assignment
local a, b, c = 1, 2, 3 a, b, c = c, a, b return {a, b, c}
local t, i = {1, 2}, 1 t[1], t[2] = t[2], t[1] i, t[i] = i + 1, 9 return {t, i}
local t, i = {}, 1 t[i], i = 5, 2 return {t[1], i}
local a, b, c = 0, 0, 0 a, b, c = (function() return 1, 2 end)() return {a, b, tostring(c)}
local a, n = 0, 0 local function f() n = n + 1 return n end a = f(), f() return {a, n}
local a, b = 1, 2 local function swap() a, b = b, a end swap() return {a, b}
local a a, a = 1, 2 return a
local function f(...) local a, b a, b = ... return {a, b} end return f(1, 2, 3)
local a, b = 1, 2 do local a, b = b, a return {a, b} end
local x = 1 x = {x, x} return x
local a, b = 1, false a = b or a b = a and b return {a, tostring(b)}
local a, b = 5, 3 a = b - a b = a < b and a or b return {a, b}
local t = {n = 1} local u = t t, t.n = {n = 5}, 2 return {t.n, u.n}
local a = 'x' a = 'y' .. a .. a return a
local function f(a, b) a, b = b, a return a, b end return {f(1, 2)}
local a, b = 1, 2 a = not b return tostring(a)
local a, t = 1, {7} a = t[a] + a return a
local function id(x) return x end local a = 2 a = id(1) + id(a) return a
local a, t = 1, {} a = t.x and 2 return tostring(a)
local a = 1 local function f(t) a = t.x and t.y end f({x = false}) return tostring(a)
do local p, q, r = 1, 2, 3 end local a = 1 if ARGV[9] then a = nil end local b return tostring(b)
local type = function(v) return 'a ' .. type(v) end return type(1)
local function f(n) return n > 0 and f(n - 1) or 'end' end return f(2)

-- loops
local n = 0 repeat if false then n = 9 end n = n + 1 until n >= 3 return n
local n = 0 while false or n < 3 do n = n + 1 end return n
for k in pairs{1} do break end return 1
do local p, q, r, s = 1, 1, 1, 1 end local n = 0 for k, v in next, {5, 6} do n = n + v end return n
local f for i = 1, 2 do if i == 1 then local v = 7 f = function() return v end break end end local p, q, r, s, t, u, w = 1, 1, 1, 1, 1, 1, 1 return f()

-- errors and closures
local n = 0 local function up() n = n + 1 end pcall(function() up() error('x') end) up() return n
local n = 0 local function up() n = n + 1 end xpcall(function() up() error('x') end, up) up() return n
local f pcall(function() local v = 7 f = function() v = v + 1 return v end error('x') end) f() return f()
local fs = {} for i = 1, 3 do fs[i] = function() return i end pcall(error) end return {fs[1](), fs[3]()}
local fs, i = {}, 0 while true do i = i + 1 local v = i fs[i] = function() return v end if i == 3 then break end end local z = 9 return {fs[1](), fs[3]()}
local fs, i = {}, 0 repeat local v = i i = i + 1 fs[i] = function() return v end until v >= 2 return {fs[1](), fs[3]()}
local fs = {} for k, v in ipairs{4, 5} do fs[k] = function() return v end end return {fs[1](), fs[2]()}
return {pcall(error, 'plain')}
return {pcall(function() error('100%s') end)}
return {pcall(function() error('up', 2) end)}
local function f() error('blame', 2) end⏎local ok, e = pcall(function()⏎f()⏎end) return e
return select(2, pcall(error, {code = 5})).code
return {pcall(pcall, error, 'x')}
return {select('#', pcall(function() return nil, nil end))}
return {xpcall(function() return 1, 2 end, error)}
return {xpcall(function() error('x') end, function(e) return 'got ' .. e end)}
return {pcall(redis.call, 'incr')}
return {xpcall(function() redis.call('nope') end, function(e) return type(e) end)}
error('boom')
error('bare', 0)
error({err = 'MY own'})
error()
error(42)
error(true)
assert(false)
assert(nil, 'why')
return {assert(1, 2, 3)}
local a = 1⏎⏎redis.call('set', 'k')⏎return a
local function f()⏎return redis.call('incr', 'k', 1)⏎end⏎f()
local t = {}⏎t.x, y = 1, 2
local function f() return 1 + f() end return (pcall(f))
return unpack({}, 1, 9000)
return tonumber(redis.call('get', 'none')) + 1
return 2 * redis.call('get', 'none')
return redis.call('get', 'none').x
return redis.call('get', 'none') .. 'x'
return redis.call('get', 'none') > 1

-- numbers
return {1e15 .. '', 2^53 .. '', -0.0 .. '', 1e100 .. '', 100 * 1.1 .. '', 1e-5 .. '', 123456789012345 .. ''}
return {tostring(0/0), tostring(-1/0), tostring(10^15), tostring(10^-3), tostring(2^0.5), 10^22 == 1e22}
return {010, '010' + 0, 0x10, '0x10' + 0, 1e2, .5 * 4, -'2', '3' * '4', '2' ^ 3, '7' % 4}
return {-7 % 3, 7 % -3, tostring(5.5 % 2), math.fmod(-7, 3), 1103515245 * 1103515245 % 2147483647}
return {tonumber('ff', 16), tonumber('11', 2), tonumber('z', 36), tostring(tonumber('2', 2)), tostring(tonumber('')), tostring(tonumber(nil == 1))}
return table.concat({1, 2.5, 1e20, 1/3}, ' ')
return {string.len(1e15), string.rep(0.1, 2), ('x'):rep('2'), string.upper(1e100), ('%s'):format(1/3)}
return (string.gsub('a', 'a', 0.1 + 0.2))
return {2^63, -2^63, 0/0, 1/0, 2^53 + 1}
local n = 0 for i = 1, ARGV[1] do n = n + i end for i = '10', 1, '-4' do n = n + i end return n
local n = 0 for i = 1, 2, 0.25 do n = n + 1 end return n
return {math.floor(-1.5), math.ceil('1.2'), math.max(1, '5', 3), math.min(2, -1), math.abs(-3), math.log10(1000), math.sqrt(16), math.modf(3.7)}
math.randomseed(5) return {math.random(100), math.random(10, 20), tostring(math.random())}
return {tostring(math.pi), tostring(math.exp(1)), tostring(math.log(10)), tostring(math.sin(1)), math.pow(2, 10), math.ldexp(1, 4), math.frexp(8)}
redis.call('set', 'k', 0.1) redis.call('rpush', 'l', 1e17, 3, 1e15, -0.5) return {redis.call('get', 'k'), redis.call('lrange', 'l', 0, -1)}

-- strings
return {('abc'):byte(1, -1)}
return {string.char(0, 255, 65), ('abc'):reverse(), ('abc'):sub(-2), ('abc'):sub(0), ('abc'):sub(3, 2), ('é'):upper(), ('é'):len(), #'é'}
return {('a.b'):find('.', 1, true)}
return {('k=v, x=y'):gsub('(%w+)=(%w+)', '%2=%1')}
return {('abc'):gsub('%w', {a = 1, b = true == false})}
return {('abc'):gsub('%w', function(c) if c ~= 'b' then return c:upper() end end, 2)}
return {('abc'):gsub('', '-')}
return {('  pad '):match('^%s*(.-)%s*$')}
return string.format('%5s|%-5s|%.2s|%c|%%|%q', 'a', 'b', 'xyz', 65, 'a"\n\0')
return string.format('%d %d %x %5.1f %g %g', 3.9, '12', 255, 2.25, 1e20, 0.1)
return {pcall(string.rep)} and 1
return '\65\t\\\'' .. "\"" .. [[a\n]] .. [==[]]]==]
return '\x41\q'
return {'a' < 'b', 'a' < 'B', '' < 'a', 'é' > 'z', '1' == 1}
local m = setmetatable({}, {__concat = function(a, b) return 'm' end}) return {1 .. m, m .. 'x', 'a' .. 'b' .. m .. 'c' .. 'd'}
local function two() return 'a', 'b' end return {'x' .. two(), #two()}
local function f(...) return 'x' .. ... end return f('a', 'b')

-- tables
local t = {3, 1, 2} table.sort(t) table.insert(t, 1, 9) table.insert(t, 8) return {table.remove(t), table.remove(t, 1), t}
local t = {'b', 'c', 'a'} table.sort(t, function(a, b) return a > b end) return t
local t = {} t[1e7] = 1 t[100] = 1 return {#t, table.maxn(t), t[1e7]}
return {#{1, 2, nil, 4}, #{nil}, #{n = 1}, table.getn({1, 2}), select(-1, 1, 2, 3), select('#')}
return {table.remove({}), table.concat({}, 'x'), table.concat({1, 2, 3}, '-', 2, 3)}
local t, n = {1, 2, a = 3, [0] = 4, [1.5] = 5}, 0 for k, v in pairs(t) do n = n + v t[k] = nil end return {n, tostring(next(t))}
local t = setmetatable({}, {__index = function(_, k) return k .. '!' end, __call = function(_, a) return a end, __tostring = function() return 'T' end}) return {t.x, t(4), tostring(t), tostring(rawget(t, 'x'))}
local m = {__add = function() return 1 end, __mod = function() return 2 end, __pow = function() return 3 end, __unm = function() return 4 end, __eq = function() return true end, __lt = function() return true end} local a, b = setmetatable({}, m), setmetatable({}, m) return {a + 1, '1' + a, a % 2, 2 ^ a, -a, a == b, a < b}
local function f(...) return {select('#', ...), ...} end return f(1, 2)
local function f() return 1, 2 end return {f(), f(), (f())}
local o = {n = 1} function o:add(k) self.n = self.n + k return self end return o:add(2):add(3).n
local function loop(n) if n == 0 then return 'done' end return loop(n - 1) end return loop(100000)
local t = {} for i = 1, 60 do t[i] = i end return #{0, unpack(t)}
local function f() return 7, 8 end return {1, 2, x = 1, f()}
local function f() return 7, 8 end return {1, x = f()}
local function f() return 7, 8 end local t = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, x = 1, y = 2, 51, f()} return {#t, t[1], t[50], t[51], t[53], t.x, t.y}
local function f() return 7, 8 end local t = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, f()} return {#t, t[1], t[50], t[52]}
local t = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, x = 9} return {#t, t[1], t[50], t.x}
local t = {x = 9, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, y = 8} return {#t, t[1], t[50], t[52], t.x, t.y}
local function f() return 7, 8 end local t = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, x = f(), y = {}} return {#t, t[1], t[2], t[50], t.x}
local t = {[1] = 'a', 'b', [2] = 'c'} return t
local t = {1, 2, 3} for i = #t, 1, -1 do t[i] = nil end t[#t + 1] = 5 return t
local a, b, c = (function() end)() local d, e = 1 return {tostring(a), tostring(c), d, tostring(e)}
for i = 1, 2 do local v if i == 2 then return tostring(v) end v = 1 end
local n = 0 for k in function(_, k) if not k then return 1 end end do n = n + k end return n
local t = {} t.a = t.a or {} t.a.b = (t.a.b or 0) + 1 return t.a.b
local a, b = nil, 0 return {a and 1 or 2, b and 1 or 2, not a and not not b, (a or b) == 0, a == nil and 'y' or 'n'}
local function f(a, ...) local b = ... return a, b end return {f(1, 2, 3)}
local function f(...) local a, b = (...) return {a, tostring(b)} end return f(1, 2)
local z = 0 return {tostring(z), tostring(-z), tostring(1 / -z)}

-- the sandbox
string.upper = nil
math.pi = 3
_G.x = 1
function f() end
rawset(_G, 'x', 1)
table.insert(redis, 1)
setmetatable(_G, nil)
getmetatable('').__index = {}
return {type(rawget(_G, 'redis')), type(rawget(_G, 'nosuch')), type(getmetatable(KEYS)), _VERSION, getmetatable('').__index == string}
KEYS[1] = 'mine' return KEYS
return os.time()
print('x')
return getfenv(1)

-- replies
return {ok = 'two\nlines'}
return {err = 'bare'}
return {err = 'A b\n'}
return {1, {err = 'E in'}, {ok = 'fine'}, true, false, 'x', function() end, 2}
return {redis.error_reply('nope'), redis.error_reply('-X y'), redis.error_reply(''), redis.error_reply(1), redis.status_reply()}
return {{double = 0.1}, {big_number = '12'}, {map = {a = 1}}, {set = {a = true}}, {verbatim_string = {format = 'txt', string = 'v'}}}
redis.setresp(3) redis.call('hset', 'h', 'f', 'v') return {redis.call('hgetall', 'h').map.f, tostring(redis.call('get', 'none')), false, true}
redis.setresp(4)
return {redis.pcall('get'), redis.pcall(), redis.pcall('get', {}), redis.pcall('script', 'flush'), redis.pcall('script', 'nosuch')}
redis.call('select', 1) redis.call('set', 'k', 'one') redis.call('select', 0) return redis.call('get', 'k')
redis.log(redis.LOG_WARNING, 'x') return {redis.sha1hex(1), redis.replicate_commands(), redis.REPL_ALL}
redis.log(9, 'x')
return redis.sha1hex()
#!lua flags=no-writes⏎return redis.call('set', 'k', 'v')
#!lua flags=nosuch⏎return 1
#!js⏎return 1
return 1 -- a comment
return;
