import '@fontsource-variable/figtree/wght.css';
import '@fontsource-variable/fraunces/wght.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { AccountGate } from './accounts/account-gate';
import { ignoreSecondClicks } from './api/double-clicks';
import { queryClient } from './api/queries';
import { App } from './shell/app';
import { applyTheme, savedTheme } from './shell/navigation';
import { Toasts } from './ui/toast';

applyTheme(savedTheme());
ignoreSecondClicks();

createRoot(document.getElementById('root') ?? document.body).render(
  <QueryClientProvider client={queryClient}>
    <AccountGate>
      <App />
    </AccountGate>
    <Toasts />
  </QueryClientProvider>,
);
