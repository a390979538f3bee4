export const FRONT_PAGE = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Ledgerline</title>
<style>
  :root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }
  main { max-width: 44rem; margin: 3rem auto; padding: 0 1rem; }
  pre { padding: 1rem; border-radius: 0.5rem; background: #8882; white-space: pre-wrap; }
</style>
</head>
<body>
<main>
<h1>Ledgerline is running</h1>
<p>The library is served only to those who hold a token. To get one, run these on the server:</p>
<pre>bin/ledgerline user add NAME --admin --password-stdin
bin/ledgerline token create NAME</pre>
<p>Then send it with each request, for example to <code>/api/tracks</code>:</p>
<pre>Authorization: Bearer TOKEN</pre>
<p>The <a href="api/openapi.json">OpenAPI document</a> lists every route.</p>
</main>
</body>
</html>
`;
