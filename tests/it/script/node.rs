//! The same scripts under pat and under Node.

use serde_json::json;

use super::{agree, agree_unless, evaluating, result, script};
use crate::support::texts;

const FILES: &str = "
    fs.mkdirSync('a/b', { recursive: true }) && fs.writeFileSync('a/b/f', 'é\\n')
    [fs.readFileSync('a/b/f'), fs.readFileSync('a/b/f', 'latin1'), fs.statSync('a/b/f').size, fs.statSync('a').isDirectory()]
    fs.appendFileSync('a/b/f', Buffer.from('6f6b', 'hex')) ?? fs.promises.readFile('a/b/f', 'utf8')
    process.platform === 'win32' || (fs.symlinkSync('b/f', 'a/link') ?? [fs.readlinkSync('a/link'), fs.realpathSync('a/link'), fs.lstatSync('a/link').isSymbolicLink()])
    fs.readdirSync('a', { withFileTypes: true }).map(it => [it.name, it.isFile(), it.isDirectory()])
    fs.cpSync('a/b', 'c', { recursive: true }) ?? fs.renameSync('c/f', 'c/g') ?? fs.chmodSync('c/g', 0o700) ?? fs.readdirSync('.', { recursive: true }).sort()
    new Promise(done => fs.readFile('absent', error => done([error.code, error.syscall, error.path, error.message])))
    util.promisify(fs.copyFile)('c/g', 'c/h').then(() => fs.existsSync('c/h'))
    stream.promises.pipeline(fs.createReadStream('c/g'), new stream.Transform({ transform: (it, _, done) => done(null, `${it}`.toUpperCase()) }), fs.createWriteStream('c/i'))
    (fd => [fs.writeSync(fd, 'abc'), fs.closeSync(fd)])(fs.openSync('c/j', 'w'))
    (async all => { for await (const line of require('readline').createInterface({ input: fs.createReadStream('c/i') })) all.push(line); return all })([])
    fs.writeFileSync('absent/f', '')
    fs.writeFileSync('c/g', '', { flag: 'wx' })
    fs.writeFileSync('c/g', 5)
    fs.readFileSync('a')
    fs.mkdirSync('a')
    fs.rmdirSync('a')
    fs.readdirSync('c/g')
    fs.unlinkSync('absent')
    fs.accessSync('absent')
    fs.rmSync('a', { recursive: true }) ?? fs.rmSync('a', { force: true }) ?? fs.statSync('a', { throwIfNoEntry: false })
";

#[cfg(unix)]
const THE_REST: &str = r#"
    [cp.execSync('echo $0', { encoding: 'utf8', shell: 'sh' }), `${cp.spawnSync('cat', { input: 'x' }).stdout}`, cp.spawnSync('absent').error.code]
    util.promisify(cp.exec)('echo a; echo b >&2; exit 2').catch(({ code, stdout, stderr }) => [code, stdout, stderr])
    new Promise(done => { let text = ''; const child = cp.spawn('cat'); child.stdout.on('data', it => (text += it)); child.on('close', code => done([code, text])); child.stdin.end('in') })
    (process.env.WORD = 1) && `${cp.execFileSync('printenv', ['WORD'])}`
    new Promise(done => { const order = []; setTimeout(() => done(order), 30); setTimeout(() => order.push(3), 5); setImmediate(() => order.push(2)); process.nextTick(() => order.push(1)) }).then(it => it.sort())
    util.format('%s %d %i %j %% %o', 'a', '1.5', 2.5, { b: 1 }, 'c', { d: [1, { e: { f: { g: 1 } } }], 'h-i': new Map([[1, new Set('a')]]) }.d, null, undefined, () => {})
    util.inspect({ a: "it's", 'b-c': new Map([[1, new Set('a')]]), d: Buffer.from('hi'), e: /x/g })
    [util.isDeepStrictEqual([{ a: new Date(1) }], [{ a: new Date(1) }]), util.isDeepStrictEqual([1], ['1']), util.types.isPromise(Promise.resolve())]
    util.parseArgs({ args: ['-f', '--name', '007', 'x'], allowPositionals: true, options: { force: { type: 'boolean', short: 'f' }, name: { type: 'string' } } })
    assert.deepStrictEqual({ a: [1] }, { a: [2] })
    assert.throws(() => assert(false), { code: 'ERR_ASSERTION' }) ?? assert.strict.equal(1, 1)
    (it => [it.once('a', () => {}).on('a', () => {}).emit('a'), it.listenerCount('a'), it.emit('b'), it.eventNames()])(new (class extends Emitter {})())
    [Buffer.from('aGk=', 'base64').toString(), Buffer.concat([Buffer.from('é'), Buffer.alloc(1, 65)]).toString('hex'), Buffer.byteLength('😀'), Buffer.from('abc').indexOf('c')]
    (it => [it.write(Buffer.from([0xc3])), it.write(Buffer.from([0xa9, 0xf0, 0x9f])), it.end(Buffer.from([0x98, 0x80]))])(new (require('string_decoder').StringDecoder)())
    [new TextDecoder().decode(new TextEncoder().encode('\ufeffé')), structuredClone({ a: [new Date(0)] })]
    (it => [it.searchParams.set('b', 'x y'), it.href, it.origin, [...it.searchParams]])(new URL('../c?a=1#h', 'https://example.com/a/b/'))
    [url.pathToFileURL('/a b').href, url.fileURLToPath('file:///a%20b'), url.parse('/a?b=1', true).query, require('querystring').stringify({ a: [1, ' '] })]
    ['md5', 'sha1', 'sha256'].map(name => crypto.createHash(name).update('a').digest('hex')).concat(crypto.randomUUID().length)
    [['b', 'A', 'a', 'é', '_', 'a10', 'a2'].sort(new Intl.Collator('en', { numeric: true }).compare), (1234.5678).toLocaleString('en-US')]
    [{}, { year: 'numeric', month: 'long', day: 'numeric' }, { weekday: 'short', month: '2-digit', day: '2-digit' }].map(it => new Date(1e12).toLocaleDateString('en-US', { ...it, timeZone: 'UTC' }))
    (it => [it.signal.addEventListener('abort', () => (it.heard = true)), it.abort(), it.heard, it.signal.reason.name])(new AbortController())
    [require('os').userInfo().username, require('os').release(), require('os').hostname()]
    (it => [it.toASCII('a@mañana.example'), it.toUnicode('xn--maana-pta.example'), it.encode('例え'), it.decode('r8jz45g'), it.ucs2.decode('a😀')])(require('punycode'))
    require('punycode').decode('!')
    [Object('a'), 'a', Object(1n), {}].map(util.types.isBoxedPrimitive)
    require('http').validateHeaderName('a b')
    (it => [it.writeUint16BE(258), it.readUInt16LE(), it.lastIndexOf(2), it.fill('ab', 1).toString('hex')])(Buffer.alloc(4))
    require('timers/promises').setTimeout(1e4, 0, { signal: AbortSignal.any([AbortSignal.abort()]) })
    (it => [Emitter.once(it, 'a'), it.emit('a', 1), it.emit('a', 2)][0].then(args => [args, it.eventNames()]))(new Emitter())
    (it => [it.on('a', () => {}).emit('a'), it.listenerCount('a')])(Object.assign({}, Emitter.prototype))
    [require('os').EOL, require('os').homedir(), process.platform, __filename]
"#;

#[test]
fn files_behave_without_node_too() {
    let all = result(&evaluating(FILES), "");
    assert_eq!(
        [&all[2][1], &all[10][1], &all[11][1]],
        [&json!("é\nok"), &json!(["É", "OK"]), &json!("threw ENOENT")]
    );
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn files_behave_as_in_node() {
    agree(|| evaluating(FILES));
}

#[cfg(unix)]
#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn the_other_modules_behave_as_in_node() {
    agree(|| evaluating(THE_REST));
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn generated_arguments_agree_with_minimist() {
    let lines = json!(texts(
        " ¦ ¦ --¦ --¦ -¦ --no-¦a¦b¦c¦n¦=¦.¦1¦07¦0x1f¦1e3 ¦-2¦true¦false¦é",
        9,
        4000
    ));
    let body = format!(
        "const options = [undefined, {{ boolean: 'a', string: ['b'], alias: {{ c: 'n' }}, default: {{ b: 'd' }} }}, {{ stopEarly: true, '--': true }}]
         const parse = (...args) => {{ try {{ return require('minimist')(...args) }} catch {{ return null }} }}
         return {lines}.map((line, n) => [line, n % 3, parse(line.split(' ').filter(Boolean), options[n % 3])])"
    );
    // minimist throws on a few odd names.
    agree_unless(|| script(&body), |_, expected| expected[2].is_null());
}

#[test]
fn parse_args_gives_a_boolean_no_value() {
    let sandbox = script(
        "const args = ['--loud', 'false', '-qn07'], flag = { type: 'boolean' }
         const options = { loud: flag, q: flag, name: { type: 'string', short: 'n' } }
         return require('util').parseArgs({ args, options, allowPositionals: true })",
    );
    let values = json!({ "loud": true, "q": true, "name": "07" });
    let expected = json!({ "values": values, "positionals": ["false"] });
    assert_eq!(result(&sandbox, ""), expected);
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn generated_arguments_agree_with_parse_args() {
    let lines = json!(texts(
        " ¦ ¦ --¦ --¦ -¦ -¦ --no-¦a¦b¦c¦all¦name¦=¦x¦1¦false",
        7,
        4000
    ));
    let body = format!(
        "const options = {{ all: {{ type: 'boolean', short: 'a' }}, b: {{ type: 'boolean', multiple: true, default: [] }},
             name: {{ type: 'string', short: 'c', default: 'd' }}, x: {{ type: 'string', multiple: true }} }}
         const settings = [{{}}, {{ strict: false }}, {{ allowPositionals: true, allowNegative: true }}, {{ strict: false, allowNegative: true }}]
         const parse = config => {{ try {{ return require('util').parseArgs(config) }} catch (error) {{ return error.code }} }}
         return {lines}.map((line, n) => [line, n % 4, parse({{ args: line.split(' ').filter(Boolean), options, tokens: true, ...settings[n % 4] }})])"
    );
    agree(|| script(&body));
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn every_public_module_of_node_can_be_required() {
    let sandbox = script(
        "const names = require('child_process').execSync(`node -p \"require('module').builtinModules.join()\"`)
         return `${names}`.trim().split(',').filter(name => !name.startsWith('_')).filter(name => { try { require(name) } catch { return true } })",
    );
    assert_eq!(result(&sandbox, ""), json!([]));
}

#[cfg(unix)]
#[test]
fn the_user_name_is_the_accounts_whatever_the_environment_says() {
    let sandbox = script("return require('os').userInfo().username").env("USER", "someone-else");
    let name = std::process::Command::new("id")
        .arg("-un")
        .output()
        .unwrap()
        .stdout;
    assert_eq!(result(&sandbox, ""), String::from_utf8_lossy(&name).trim());
}
