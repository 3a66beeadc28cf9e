// On a phone the list of pages is in the sidebar, which Streamlit leaves open over the page that was chosen.
document.addEventListener("click", ({ target }) => {
  const isPageLink = target instanceof Element && target.closest('[data-testid="stSidebar"] a:is([data-testid="stSidebarNavLink"], [data-testid="stPageLink-NavLink"])');
  const collapse = document.querySelector('[data-testid="stSidebarCollapseButton"] button');
  if (isPageLink && matchMedia("(max-width: 768px)").matches && collapse instanceof HTMLElement) collapse.click();
});
