import { useSignal } from '@preact/signals';
import { canRouteInPage, lastServer, routeInPage, routeOnServer, router } from '../router.js';

/** Chooses between the router in this page and a server. */
export function RouterChoice() {
  const { server } = router.value;
  const asking = useSignal(false);
  const onServer = !!server || asking.value;
  return (
    <section>
      <h2>Route</h2>
      <div class="places">
        <button
          aria-pressed={!onServer}
          disabled={!canRouteInPage}
          title={canRouteInPage ? 'With WebAssembly' : 'This build has no WebAssembly'}
          onClick={() => {
            asking.value = false;
            void routeInPage();
          }}
        >
          In this page
        </button>
        <button
          aria-pressed={onServer}
          onClick={() => {
            asking.value = true;
            if (!server && lastServer.value) routeOnServer(lastServer.value);
          }}
        >
          On a server
        </button>
      </div>
      {onServer && (
        <label class="row" title="The server's --http port. Press Enter to use it">
          <span>Address</span>
          <input
            key={lastServer.value}
            type="text"
            placeholder="http://localhost:8080"
            defaultValue={lastServer.value}
            onChange={({ currentTarget }) => routeOnServer(currentTarget.value)}
          />
        </label>
      )}
    </section>
  );
}
