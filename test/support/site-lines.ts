// What the generator of sites chooses from. `«a¦b»` is a choice, and `@NAME@` is one line of the list of that name.
const lines = (text) =>
  text.raw[0]
    .trim()
    .split('\n')
    .map((line) => line.replaceAll(' ⏎ ', '\n').replaceAll('＄', '$'));

const PARTS = {
  WORD: 'old new docs blog admin api app files a b shop cgi-bin'.split(' '),
  FOLDER: '/srv/www /srv/www /srv/www/docs /srv/www/blog /srv/www/admin /srv/app /srv/files /srv/cgi-bin'.split(' '),
  PAGE: '/index.php /about.html /docs/guide.html /blog/index.php /docs/ /docs /run.cgi /missing /admin/users.html /'.split(
    ' ',
  ),
  BACK: ['http://127.0.0.1:9001', 'http://127.0.0.1:9002/app', 'http://Back.test:80/x'],
  PATTERN: lines`
^@ROOT@@WORD@/(.*)$
^@ROOT@@WORD@/(.*)$
^@ROOT@@WORD@(/.*)?$
^/?@WORD@/?([^/]*)/?(.*)
^@ROOT@(.*)$
^@ROOT@(.+)\.«html¦php¦cgi»$
^@ROOT@([^.]+)$
^@ROOT@(.*)/$
^@ROOT@$
«.¦^¦.*¦(.*)»
!\.«php¦html»$
!^@ROOT@@WORD@
(\w+)-(\w+)
^@ROOT@index\.«php¦html»`,
  TARGET: lines`
@PAGE@
@PAGE@?«q=$1¦a=1&b=$2¦¦x=%1¦a?b=$1»
«index.php¦about.html¦guide.html¦../index.php¦run.cgi»«¦¦/$1¦?p=$1»
«/¦¦/@WORD@/¦@WORD@/»$1«¦¦.html¦.php¦/¦#top»
«http¦https»://«example.com¦www.example.com¦other.test¦%{HTTP_HOST}¦%{SERVER_NAME}:%{SERVER_PORT}»«/$1¦%{REQUEST_URI}¦/¦/new?x=$1¦»
«/srv/files¦/srv/app¦%{DOCUMENT_ROOT}»/«$1¦index.php¦index.html»
/«＄{pages:$1}¦＄{pages:$1|about.html}¦＄{lower:$1}¦＄{upper:$1}¦＄{escape:$1}¦＄{unescape:$1}¦＄{pages:＄{lower:$1}|$1}»
/index.php?«%{ENV:mark}¦%{ENV:REDIRECT_mark}¦%{HTTP:X-Mode}¦%{PATH_INFO}¦%{REQUEST_SCHEME}¦%{CONTEXT_PREFIX}¦%{ENV:SCRIPT_URL}¦%{IS_SUBREQ}¦$0¦\$1\%20»
-`,
  FLAG: lines`
L
L
L
END
R«¦=301¦=permanent¦=303¦=307¦=temp¦=404¦=410»
R=301,L
«NC¦NE¦QSA¦QSD¦QSL¦DPI¦NS¦PT¦C¦UnsafeAllow3F¦UnsafePrefixStat¦CO=a:b:example.com»
«NC¦NE¦QSA¦QSD¦QSL¦DPI¦NS¦PT¦C»
«B¦B¦B,BNP¦BCTLS¦B=&?¦B,BNE=/¦BCTLS,BNE=+»
S=«1¦2»
N=«3¦20»
«F¦G»
E=«mark:1¦mark:$1¦!mark¦trusted¦no-proxy:1»
«H=cgi-script¦H=default-handler¦T=text/plain¦T=application/x-httpd-cgi»`,
  CONDITION: lines`
%{REQUEST_FILENAME} «!¦!¦»-«f¦f¦d¦s¦l¦F»
%{«REQUEST_FILENAME¦DOCUMENT_ROOT}%{REQUEST_URI»}«.html¦.php¦» «!¦»-f
«/docs/$1¦@PAGE@» «!¦»-U
%{HTTPS} «off¦on¦!=on»
%{HTTP_HOST} «^www\.(.*)¦!^www\.¦=example.com¦:(\d+)$»
%{«SERVER_PORT¦SERVER_NAME»} «^80$¦!=443¦-gt100¦^www¦<example.d»
%{QUERY_STRING} «^$¦(?:^|&)x=([^&]*)¦.¦!q=¦=""»
%{REQUEST_URI} «!¦»^/(@WORD@)
%{THE_REQUEST} «\.php¦\s/+(@WORD@)¦%20¦//»
%{REQUEST_METHOD} «POST¦!^(GET|HEAD)$¦=PUT»
%{ENV:«REDIRECT_STATUS¦mark¦REDIRECT_mark¦trusted»} «^$¦.¦!=200¦=1»
%{«HTTP:X-Mode¦HTTP_USER_AGENT¦HTTP_COOKIE»} «beta¦^$¦(Bot)»
%{REMOTE_ADDR} «!¦»^10\.
＄{pages:$1} «.¦!=""¦^(.*)\.html»
expr "@EXPRESSION@"`,
  EXPRESSION: lines`
%{REQUEST_URI} «=~¦!~» m#^/(@WORD@)#
%{HTTP_HOST} «==¦!=» 'www.example.com'
%{QUERY_STRING} «=~ /x=/¦== ''»
«!¦»-R '10.0.0.0/8'
%{REQUEST_METHOD} in {'POST', 'PUT'}
«req('X-Mode')¦%{HTTP:X-Mode}» == 'beta'
«-n¦-z» reqenv('«mark¦REDIRECT_STATUS»')
«-f¦-d¦! -e» %{REQUEST_FILENAME}
%{HTTPS} == 'on' «&&¦||» %{REQUEST_URI} -strmatch '*.html'`,
  REQUIRE: lines`
Require all «granted¦granted¦denied»
Require «ip 10.0.0.0/8¦local¦env trusted¦method GET POST¦ssl¦expr "@EXPRESSION@"»
<RequireAll> ⏎ Require all granted ⏎ Require not «ip 10.1¦env mark» ⏎ </RequireAll>
AuthType Basic ⏎ AuthName x ⏎ AuthUserFile /dev/null ⏎ Require valid-user«¦ ⏎ Require ip 10.1»`,
};

const ANYWHERE = lines`
Redirect «¦301 ¦permanent ¦seeother »/@WORD@«¦/» «https://other.test¦/@WORD@¦http://example.com/new?x=1»«¦/»
Redirect «gone¦404¦403» /@WORD@
RedirectMatch «¦301 »^/@WORD@/(.*) «/docs/$1¦https://other.test/?p=$1¦/$1#top»
DirectoryIndex «index.php¦index.html index.php¦guide.html¦/index.php¦disabled¦run.cgi¦missing.html api/index.html»
DirectoryIndexRedirect «on¦permanent¦303¦off»
DirectorySlash «Off¦On»
FallbackResource «@PAGE@¦index.php¦disabled»
ErrorDocument «404¦404¦403¦401¦500¦410¦405» «@PAGE@¦@PAGE@¦https://other.test/oops¦"No luck"¦default»
Options «+Indexes¦-Indexes¦+ExecCGI¦+ExecCGI +Indexes¦Indexes FollowSymLinks¦-FollowSymLinks¦None¦All¦+MultiViews»
AddHandler cgi-script .«cgi¦cgi¦html»
RemoveHandler .cgi
AcceptPathInfo «On¦Off¦Default»
SetEnv «mark¦trusted» 1
UnsetEnv mark
SetEnvIf «Request_URI ^/@WORD@¦X-Mode beta¦Remote_Addr ^10\.¦mark 1¦Request_Method POST» «mark¦trusted¦!mark¦mark=$0»
BrowserMatchNoCase bot mark
RequestHeader «set X-Mode beta¦set X-Mode beta¦unset X-Mode¦append X-Mode beta¦setifempty X-Mode beta¦set X-Mode beta env=mark¦merge X-Mode beta»
<Files«Match \.php$¦Match \.php$¦ *.html»> ⏎ SetHandler «"proxy:unix:/srv/fpm.sock|fcgi://localhost"¦None¦cgi-script» ⏎ </Files@SAME@>
<Files«Match ^\.¦ index.php¦ *.html»> ⏎ @REQUIRE@ ⏎ </Files@SAME@>
<If "@EXPRESSION@"> ⏎ «@REQUIRE@¦Redirect /@WORD@ /new¦SetEnv mark 1» ⏎ </If>«¦¦ ⏎ <Else> ⏎ @REQUIRE@ ⏎ </Else>»`;

export const LINES = {
  ...PARTS,
  RULE: lines`
«¦¦RewriteCond @CONDITION@ ⏎ ¦RewriteCond @CONDITION@«¦ [NC]¦ [OR]» ⏎ RewriteCond @CONDITION@ ⏎ »RewriteRule @PATTERN@ @TARGET@«¦ [@FLAG@]¦ [@FLAG@]¦ [@FLAG@,@FLAG@]¦ [@FLAG@,@FLAG@,L]»`,
  OTHER_RULE: lines`
RewriteRule ^@ROOT@@WORD@/(.*) @BACK@/«$1¦$1¦?p=$1» [P«¦,QSA¦,NE¦,B»]
RewriteRule ^@ROOT@(.*)-(.*)$ @ROOT@$1_$2 [N«¦=3¦,DPI»]
RewriteCond %{REQUEST_FILENAME} !-f ⏎ RewriteCond %{REQUEST_FILENAME} !-d ⏎ RewriteRule «. /index.php¦^(.*)$ index.php/$1¦^(.*)$ index.php?p=$1» [«L¦END¦QSA,L¦B,L»]
RewriteOptions «Inherit¦InheritBefore¦InheritDown¦InheritDownBefore¦IgnoreInherit¦AllowNoSlash¦MergeBase¦IgnoreContextInfo¦Inherit AllowNoSlash»`,
  IN_FOLDER: [
    ...ANYWHERE,
    ...lines`
@REQUIRE@
AuthMerging «And¦Or» ⏎ @REQUIRE@
<Limit«¦Except» «POST PUT¦GET»> ⏎ Require «all denied¦ip 10.1» ⏎ </Limit@SAME@>
Order «allow,deny¦deny,allow» ⏎ «Allow¦Deny» from «all¦10.1¦env=mark»«¦ ⏎ Allow from 10.0.0.0/8¦ ⏎ Satisfy Any»
RewriteBase /«¦@WORD@¦@WORD@/»
SetHandler «cgi-script¦None¦default-handler»`,
  ],
  IN_SERVER: [
    ...ANYWHERE,
    ...lines`
Alias /@WORD@«¦¦/» «/srv/files¦/srv/app¦/srv/www/docs¦/srv/files/report.pdf»«¦¦/»
AliasMatch ^/@WORD@/(.*) /srv/«files¦app»/$1
ScriptAlias /«cgi-bin¦@WORD@»«/ /srv/cgi-bin/¦ /srv/cgi-bin¦ /srv/cgi-bin/tool»
ScriptAliasMatch ^/«cgi-bin¦@WORD@»/(.*) /srv/cgi-bin/«$1¦tool/$1»
ProxyPass /@WORD@«/ @BACK@/¦ @BACK@¦ @BACK@/¦/ @BACK@/ nocanon¦ !»
ProxyPassMatch ^/@WORD@/(.*)$ «@BACK@/$1¦!¦http://127.0.0.1:9001»
<Location /@WORD@> ⏎ «ProxyPass @BACK@¦Alias /srv/files¦Redirect /new¦@IN_LOCATION@¦@IN_LOCATION@» ⏎ </Location>
<LocationMatch «\.html$¦^/@WORD@/»> ⏎ @IN_LOCATION@ ⏎ </LocationMatch>
<Proxy «*¦http://127.0.0.1:9001»> ⏎ @REQUIRE@ ⏎ </Proxy>
UseCanonicalName «On¦On¦Off»
UseCanonicalPhysicalPort On
AllowEncodedSlashes «On¦NoDecode»
MergeSlashes Off
LimitInternalRecursion «2¦4»
RequestHeader set X-Mode beta early
TraceEnable «off¦on»`,
  ],
  IN_LOCATION: lines`
@REQUIRE@
@REQUIRE@
SetHandler cgi-script
«SetEnv mark 1¦DirectorySlash Off¦Options +Indexes¦FallbackResource /index.php¦ErrorDocument 403 /about.html»`,
  OVERRIDE: lines`
All
All
All
All
None
FileInfo «Indexes¦AuthConfig¦Limit¦Options¦Options=Indexes,ExecCGI¦Indexes AuthConfig Limit Options=Indexes»
«FileInfo¦Indexes AuthConfig» Nonfatal=«Override¦All»
None ⏎ AllowOverrideList RewriteEngine RewriteRule RewriteCond Redirect`,
  PATH: lines`
@PAGE@
@PAGE@
/@WORD@«¦/»
/@WORD@/«index.php¦index.html¦guide.html¦page.html¦tool¦report.pdf¦api¦api/¦a-b-c¦Old¦first¦x/y»
/@WORD@/«index.php¦index.html¦guide.html¦page.html¦tool¦report.pdf¦api¦api/¦a-b-c¦Old¦first¦x/y»
/«index.php¦run.cgi¦about.html¦cgi-bin/tool¦blog/index.php»/«¦more¦a/b/¦a%20b»
/«about¦first¦FIRST¦second¦.env¦a-b¦index¦docs/guide»
/@WORD@/«a%20b.html¦a+b¦a%2Fb¦a%2fb/c¦a%3Fb¦a%25b¦a%2520b¦a%26b=c¦%C3%A9¦%23x¦a;b¦a%0Ab¦%00¦%zz¦a:b¦%7Eu¦a\b¦[x]¦a%2Bb»
«//¦/./¦/x/../¦/%2e/¦/docs/%2e%2e/¦/../¦/docs//¦/docs/..%2f»«¦docs¦about.html¦admin/users.html¦old/page.html»`,
};
