import type { ReactNode } from 'react';

const CONSOLE = 'https://console.cloud.google.com';

export function OutsideLink({ href, children }: { href: string; children: string }): ReactNode {
  return (
    <a href={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}

function ProjectSteps({ children }: { children: ReactNode }): ReactNode {
  return (
    <ol className="instructions">
      <li>
        <OutsideLink href={`${CONSOLE}/projectcreate`}>Create a Google Cloud project</OutsideLink>. It is
        free.
      </li>
      <li>
        Enable the <OutsideLink href={`${CONSOLE}/apis/library/drive.googleapis.com`}>Drive API</OutsideLink>{' '}
        and the <OutsideLink href={`${CONSOLE}/apis/library/sheets.googleapis.com`}>Sheets API</OutsideLink>{' '}
        in it.
      </li>
      {children}
    </ol>
  );
}

export function ServiceAccountSteps(): ReactNode {
  return (
    <>
      <p>This is the short way: it has no consent screen, and does not expire.</p>
      <ProjectSteps>
        <li>
          <OutsideLink href={`${CONSOLE}/iam-admin/serviceaccounts`}>Create a service account</OutsideLink>.
          It needs a name and no role.
        </li>
        <li>
          Open it, and under <strong>Keys</strong> add a key of type JSON. Choose the downloaded file below.
        </li>
        <li>Ledgerline then shows the address to share your music and the Sheet with.</li>
      </ProjectSteps>
    </>
  );
}

export function ClientSteps(): ReactNode {
  return (
    <>
      <p>
        Google ends this kind of sign-in every 7 days unless you publish your app, for which it asks for a
        home page, a privacy policy and a domain. Without those, use a service account.
      </p>
      <ProjectSteps>
        <li>
          Fill in the <OutsideLink href={`${CONSOLE}/auth/audience`}>consent screen</OutsideLink>. Publish the
          app, or add yourself as a <strong>test user</strong>.
        </li>
        <li>
          <OutsideLink href={`${CONSOLE}/auth/clients`}>Create a client</OutsideLink> of type Desktop app, and
          download its JSON file at once. Its secret is shown only then; if you missed it, add a new secret.
        </li>
      </ProjectSteps>
    </>
  );
}
