// On a phone the list of pages is in the sidebar, which Streamlit leaves open over the page that was chosen.
document.addEventListener("click", ({ target }) => {
  const isPageLink = target.closest?.('[data-testid="stSidebar"] a:is([data-testid="stSidebarNavLink"], [data-testid="stPageLink-NavLink"])');
  if (isPageLink && matchMedia("(max-width: 768px)").matches) document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
});
